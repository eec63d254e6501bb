package org.tagformula.testing.internal;

import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.KiePackage;
import org.kie.api.runtime.KieSession;
import org.tagformula.drools.internal.kie.DroolsInternals;

/**
 * Fills the globals that the application would have set. No class of the application's is instantiated: a real pager
 * must not page anyone for last month's data.
 */
final class StandIns {
    private StandIns() {}

    /** Fills each global that is still unset, and returns a note on each. */
    static List<String> fill(KieSession session) {
        ClassLoader classes = DroolsInternals.classLoaderOf(session.getKieBase());
        Map<String, String> types = new TreeMap<>();
        for (KiePackage rules : session.getKieBase().getKiePackages()) {
            rules.getGlobalVariables()
                    .forEach(global ->
                            types.put(global.getName(), global.getType().replaceFirst("<.*", "")));
        }
        List<String> notes = new ArrayList<>();
        types.forEach((name, type) -> {
            if (session.getGlobal(name) == null) {
                notes.add("the global " + name + " (" + type + ") " + fill(session, name, type, classes));
            }
        });
        return notes;
    }

    private static String fill(KieSession session, String name, String typeName, ClassLoader classes) {
        String unset = "is null, so a rule that uses it fails; only an interface or a collection gets a stand-in";
        try {
            Class<?> type = Class.forName(typeName, false, classes);
            for (Object empty : List.of(new ArrayList<>(), new HashSet<>(), new HashMap<>(), emptyQueue())) {
                if (type.getPackageName().equals("java.util") && type.isInstance(empty)) {
                    session.setGlobal(name, empty);
                    return "starts empty";
                }
            }
            if (!type.isInterface() || type.isSealed()) {
                return unset;
            }
            session.setGlobal(
                    name, Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, StandIns::answer));
            return "is a stand-in that does nothing, and answers null, 0 or false";
        } catch (ClassNotFoundException e) {
            return unset;
        }
    }

    @SuppressWarnings("JdkObsolete") // Unlike ArrayDeque, it takes null.
    private static Object emptyQueue() {
        return new LinkedList<>();
    }

    @SuppressWarnings("ReferenceEquality")
    private static @Nullable Object answer(Object proxy, Method method, Object[] arguments) {
        Class<?> result = method.getReturnType();
        if (method.getDeclaringClass() == Object.class) {
            return switch (method.getName()) {
                case "equals" -> proxy == arguments[0];
                case "hashCode" -> System.identityHashCode(proxy);
                default -> "a stand-in";
            };
        }
        return result == void.class ? null : Array.get(Array.newInstance(result, 1), 0);
    }
}
