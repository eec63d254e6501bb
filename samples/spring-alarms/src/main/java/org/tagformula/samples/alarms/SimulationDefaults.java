package org.tagformula.samples.alarms;

import java.util.Map;
import java.util.Objects;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.util.StringUtils;

/** Simulates a station until there are real rules or a real broker, and keeps its state apart from a real plant's. */
final class SimulationDefaults implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    @Override
    public void initialize(ConfigurableApplicationContext context) {
        Binder properties = Binder.get(context.getEnvironment());
        boolean real = properties.bind("formula.rules", String[].class).isBound()
                || StringUtils.hasText(
                        properties.bind("formula.mqtt.url", String.class).orElse(""));
        boolean simulate = Objects.requireNonNullElse(
                properties.bind("alarms.simulate", Boolean.class).orElse(null), !real);
        Map<String, Object> defaults = Map.of(
                "alarms.simulate",
                simulate,
                "formula.console.simulated",
                simulate,
                "formula.state.directory",
                simulate ? "alarms-state/simulated" : "alarms-state/live");
        context.getEnvironment().getPropertySources().addLast(new MapPropertySource("simulation defaults", defaults));
    }
}
