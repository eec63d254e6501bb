package org.tagformula.spring.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Import;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestPropertySource;

/**
 * Gives a Spring Boot test a {@link FormulaTester}, on a clock that moves only when the test advances it. Each test
 * method gets a fresh context, and no broker, channel or saved state is touched.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Import(FormulaTester.class)
@DirtiesContext(classMode = DirtiesContext.ClassMode.AFTER_EACH_TEST_METHOD)
@TestPropertySource(
        properties = {
            "formula.pseudo-clock=2026-01-01T00:00:00Z",
            "formula.reload.enabled=false",
            "formula.state.enabled=false",
            "formula.kafka.enabled=false",
            "formula.mqtt.enabled=false",
            "formula.channels.enabled=false",
            "formula.webhook.enabled=false"
        })
public @interface AutoConfigureFormulaTester {}
