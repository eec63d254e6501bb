package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.tagformula.spring.test.AutoConfigureFormulaTester;
import org.tagformula.spring.test.FormulaTester;

@SpringBootTest
@AutoConfigureFormulaTester
class AlarmApplicationTest {
    @Autowired
    FormulaTester formulas;

    @Autowired
    Pager pager;

    @Test
    void anHourOfHighFlowPagesOnce() {
        formulas.accept("flow", 12.5).advance(Duration.ofHours(1).minusMillis(1));
        assertThat(pager.pages()).isEmpty();

        formulas.advance(Duration.ofMillis(1));
        assertThat(formulas.raised()).containsExactly("high-flow");
        assertThat(pager.pages()).containsExactly("Flow is 12.5");
    }
}
