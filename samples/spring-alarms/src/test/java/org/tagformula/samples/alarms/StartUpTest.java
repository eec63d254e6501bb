package org.tagformula.samples.alarms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.support.GenericApplicationContext;

/** No web server is started here, so no address is ever bound. */
class StartUpTest {
    private static void guard(String properties) {
        try (GenericApplicationContext context = contextWith(properties)) {
            new ListenGuard().initialize(context);
        }
    }

    private static GenericApplicationContext contextWith(String properties) {
        GenericApplicationContext context = new GenericApplicationContext();
        TestPropertyValues.of(properties.split(",")).applyTo(context);
        return context;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "server.address=0.0.0.0",
                "server.address=::",
                "server.address=",
                "server.address=0.0.0.0,alarms.password="
            })
    void refusesToListenElsewhereUntilThereIsAPassword(String properties) {
        assertThatThrownBy(() -> guard(properties)).hasMessageContaining("Set alarms.password");
        assertThatNoException().isThrownBy(() -> guard(properties + ",alarms.password=secret"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "::1", "localhost"})
    void needsNoPasswordOnLoopback(String address) {
        assertThatNoException().isThrownBy(() -> guard("server.address=" + address));
    }

    @ParameterizedTest
    @CsvSource({
        "unrelated=1, true, simulated",
        "formula.rules[0]=x, false, live",
        "formula.mqtt.url=x, false, live",
        "alarms.simulate=false, false, live"
    })
    void simulatesUntilThereIsARealPlant(String property, String simulate, String folder) {
        try (GenericApplicationContext context = contextWith(property)) {
            new SimulationDefaults().initialize(context);
            assertThat(context.getEnvironment().getProperty("alarms.simulate")).isEqualTo(simulate);
            assertThat(context.getEnvironment().getProperty("formula.state.directory"))
                    .isEqualTo("alarms-state/" + folder);
        }
    }
}
