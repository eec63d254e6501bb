package org.tagformula.drools.internal.kie;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.drools.core.common.AgendaGroupsManager;
import org.drools.core.common.InternalAgenda;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.phreak.PhreakTimerNode;
import org.drools.core.phreak.PropagationEntry;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.kiesession.agenda.DefaultAgenda;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;
import org.kie.api.runtime.KieRuntime;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Stands in for the part of an agenda that Drools' firing loop asks what to fire next. That gives the plugin turns before
 * and after the application's rules with no rule or fact of its own, which would be counted, filtered, heard and deleted.
 */
final class AgendaHook implements InvocationHandler {
    /** What the agenda tells. */
    interface Listener {
        /** Called before a group of rules fires. Returns whether it has changed facts that they must see. */
        boolean beforeRules();

        /** Returns whether another thread had deleted any of the plugin's facts meanwhile. */
        boolean putFactsBack();

        /** Called when no rule is left to fire. Returns whether it has done anything, and so is to be called again. */
        boolean atRest();

        /** Called when a call to fire returns normally, which a halt or a limit can make it do before the rules rest. */
        void firingEnded(boolean rested);

        void beforeMarshalling();

        /** Called when the session has been wiped, by a pool that takes it back or by unmarshalling into it. */
        void sessionReset();

        Audience audience();
    }

    private static final String FIELD = "agendaGroupsManager";

    private final InternalWorkingMemory session;
    private final InternalAgenda agenda;
    private final AgendaGroupsManager groups;
    private final Listener listener;
    /** The alarms' timers and deletions that a cleared agenda has dropped. Without the latter, rules would match a stale fact. */
    private final Queue<PropagationEntry> dropped = new ConcurrentLinkedQueue<>();

    private boolean rested;

    AgendaHook(KieSession session, Listener listener) {
        this.session = (InternalWorkingMemory) session;
        this.agenda = this.session.getAgenda();
        this.groups = agenda.getAgendaGroupsManager();
        this.listener = listener;
    }

    static @Nullable Listener listenerOf(KieRuntime session) {
        return session.getAgenda() instanceof DefaultAgenda agenda
                        && agenda.getAgendaGroupsManager() instanceof Proxy proxy
                        && Proxy.getInvocationHandler(proxy) instanceof AgendaHook hook
                ? hook.listener
                : null;
    }

    void install() {
        Class<?>[] type = {AgendaGroupsManager.class};
        Members.change(agenda, FIELD, stock -> Proxy.newProxyInstance(type[0].getClassLoader(), type, this));
    }

    void remove() {
        Members.change(agenda, FIELD, proxy -> groups);
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] args) throws Throwable {
        switch (method.getName()) {
            case "getNextFocus" -> {
                return nextFocus();
            }
            case "deactivateMainGroupWhenEmpty" -> {
                groups.deactivateMainGroupWhenEmpty();
                boolean ranOut = rested;
                rested = false;
                listener.firingEnded(ranOut);
                return null;
            }
            case "reset" -> {
                reset((Boolean) args[0]);
                return null;
            }
            case "getAgendaGroupsMap" -> {
                if (isMarshalling()) {
                    listener.beforeMarshalling();
                }
            }
            default -> {}
        }
        try {
            return method.invoke(groups, args);
        } catch (InvocationTargetException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    private @Nullable InternalAgendaGroup nextFocus() {
        rested = false;
        for (PropagationEntry change; (change = dropped.poll()) != null; ) {
            change.execute(session);
        }
        for (boolean changed = agenda.isFiring() && listener.beforeRules(); ; changed = true) {
            if (changed) {
                agenda.flushPropagations();
                agenda.evaluateEagerList();
                if (!agenda.isFiring()) {
                    return null;
                }
                if (listener.putFactsBack()) {
                    continue;
                }
            }
            InternalAgendaGroup group = groups.getNextFocus();
            if (group != null && !group.isEmpty()) {
                return group;
            }
            if (!agenda.isFiring() || !listener.atRest()) {
                rested = agenda.isFiring();
                return group;
            }
        }
    }

    /** {@code Agenda.clear()} drops a waiting rule so that it never fires again. Rules on alarms are spared that. */
    private void reset(boolean onlyClearing) {
        if (!onlyClearing || isMarshalling()) {
            groups.reset(onlyClearing);
            listener.sessionReset();
            return;
        }
        agenda.getActionsIterator().forEachRemaining(change -> {
            if (isTimerOfAlarm(change)
                    || (change instanceof PropagationEntry.Delete
                            && Members.valuesIn(change).anyMatch(AgendaHook::isPluginFact))) {
                dropped.add(change);
            }
        });
        List<RuleAgendaItem> spared = groups.getActivations().stream()
                .filter(item -> BuiltRules.seesPluginFacts(item.getRule()))
                .toList();
        groups.reset(true);
        // A group that is left active would never take the focus again.
        listener.audience()
                .autoFocusGroups()
                .forEach(name -> groups.getAgendaGroup(name).setActive(false));
        for (RuleAgendaItem item : spared) {
            item.getAgendaGroup().add(item);
            if (item.getRule().getAutoFocus() && !item.getAgendaGroup().isActive()) {
                groups.setFocus(item.getAgendaGroup());
            }
        }
    }

    private static boolean isTimerOfAlarm(PropagationEntry change) {
        return change instanceof PhreakTimerNode.TimerAction
                && Members.valuesIn(change)
                        .filter(PhreakTimerNode.TimerNodeJobContext.class::isInstance)
                        .flatMap(job -> ((List<?>) Members.call(job, "getPathMemories")).stream())
                        .anyMatch(path -> BuiltRules.seesPluginFacts((Rule) Members.call(path, "getRule")));
    }

    private static boolean isPluginFact(Object value) {
        return value instanceof FactHandle handle && WorkingMemory.isPluginFact(handle.getObject());
    }

    /** Returns whether the timer of a rule on the plugin's facts has run out. Any thread may call this. */
    boolean hasTimerDue() {
        return Stream.<Iterable<PropagationEntry>>of(dropped, agenda::getActionsIterator)
                .flatMap(changes -> StreamSupport.stream(changes.spliterator(), false))
                .anyMatch(AgendaHook::isTimerOfAlarm);
    }

    /** Returns the rules that would be looked at if the firing went on. */
    Stream<Rule> rulesWaiting() {
        return groups.getGroupsName().stream()
                .flatMap(name -> groups.getAgendaGroup(name).getActivations().stream())
                .map(RuleAgendaItem::getRule);
    }

    private static boolean isMarshalling() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().startsWith("org.drools.serialization.")));
    }
}
