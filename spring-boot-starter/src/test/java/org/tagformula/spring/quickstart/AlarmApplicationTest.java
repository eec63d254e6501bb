package org.tagformula.spring.quickstart;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.spring.test.AutoConfigureFormulaTester;
import org.tagformula.spring.test.FormulaTester;

@SpringBootTest
@AutoConfigureFormulaTester
class AlarmApplicationTest {
    @Autowired
    FormulaTester formulas;

    @Test
    void highFlowRaisesAndClears() {
        formulas.accept("flow", 12).advance(Duration.ofHours(1));
        assertThat(formulas.raised()).containsExactly("high-flow");

        formulas.accept("flow", 8);
        assertThat(formulas.events()).extracting(NotificationEvent::isRaised).containsExactly(true, false);
    }
}
