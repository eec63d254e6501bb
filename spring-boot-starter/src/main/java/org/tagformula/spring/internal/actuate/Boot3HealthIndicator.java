package org.tagformula.spring.internal.actuate;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.util.ClassUtils;

/** Makes Boot 3.5's health indicator by reflection, since one module cannot be compiled against two versions of Boot. */
final class Boot3HealthIndicator implements FactoryBean<Object> {
    static final String PACKAGE = "org.springframework.boot.actuate.health.";

    private final Supplier<Supplier<FormulaHealth>> beans;

    /** Spring makes a factory early, to learn its type, so the beans to look at are found only with the indicator. */
    Boot3HealthIndicator(Supplier<Supplier<FormulaHealth>> beans) {
        this.beans = beans;
    }

    @Override
    public Class<?> getObjectType() {
        return type("HealthIndicator");
    }

    @Override
    public Object getObject() throws ReflectiveOperationException {
        Supplier<FormulaHealth> health = beans.get();
        Callable<Object> indicator = () -> convert(health.get());
        return MethodHandleProxies.asInterfaceInstance(
                getObjectType(),
                MethodHandles.publicLookup()
                        .findVirtual(Callable.class, "call", MethodType.methodType(Object.class))
                        .bindTo(indicator));
    }

    private static Object convert(FormulaHealth now) throws ReflectiveOperationException {
        Class<?> status = type("Status");
        Class<?> builder = type("Health$Builder");
        return builder.getMethod("build")
                .invoke(builder.getConstructor(status, Map.class)
                        .newInstance(status.getConstructor(String.class).newInstance(now.status()), now.details()));
    }

    private static Class<?> type(String name) {
        return ClassUtils.resolveClassName(PACKAGE + name, Boot3HealthIndicator.class.getClassLoader());
    }
}
