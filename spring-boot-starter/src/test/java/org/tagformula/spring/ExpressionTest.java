package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tagformula.spring.Apps.PSEUDO;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.expression.EvaluationException;
import org.springframework.expression.Expression;
import org.springframework.expression.ParseException;
import org.springframework.expression.ParserContext;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.integration.channel.QueueChannel;
import org.springframework.integration.config.EnableIntegration;
import org.springframework.integration.dsl.IntegrationFlow;
import org.springframework.integration.filter.ExpressionEvaluatingSelector;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.support.GenericMessage;
import org.tagformula.spring.expression.FormulaExpressionParser;

class ExpressionTest {
    private final FormulaExpressionParser parser = new FormulaExpressionParser();

    public record Pump(boolean running, int flow) {}

    @EnableIntegration
    static class Flows {
        @Bean
        IntegrationFlow lowFlow(FormulaExpressionParser parser) {
            Expression low = parser.parseExpression("tagValue('running') && tagValue('flow') < 10");
            return IntegrationFlow.from("readings")
                    .filter(new ExpressionEvaluatingSelector(low))
                    .channel("low")
                    .get();
        }

        @Bean
        QueueChannel low() {
            return new QueueChannel();
        }
    }

    @Test
    void filtersASpringIntegrationFlow() {
        PSEUDO.withUserConfiguration(Flows.class).run(context -> {
            MessageChannel readings = context.getBean("readings", MessageChannel.class);
            readings.send(new GenericMessage<>(new Pump(true, 9)));
            readings.send(new GenericMessage<>(new Pump(true, 10)));
            readings.send(new GenericMessage<>(Map.of("running", true)));
            readings.send(new GenericMessage<>(Map.of("flow", 3), Map.of("running", true, "flow", 50)));
            assertThat(context.getBean(QueueChannel.class).clear())
                    .<Object>extracting(Message::getPayload)
                    .containsExactly(new Pump(true, 9), Map.of("flow", 3));
        });
    }

    @Test
    void readsTheRootAndConvertsTheResult() {
        Expression twice = parser.parseExpression("tagValue('flow') * 2");
        assertThat(twice.getValue(new Pump(true, 4))).isEqualTo(8.0);
        assertThat(twice.getValue(new StandardEvaluationContext(Map.of("flow", 4)), Integer.class))
                .isEqualTo(8);
        assertThat(twice.getValueType(Map.of("flow", 4))).isEqualTo(Double.class);
        assertThat(twice.getValue()).isNull();
        assertThat(twice.isWritable(Map.of())).isFalse();
        assertThatThrownBy(() -> twice.setValue(Map.of(), 1)).isInstanceOf(EvaluationException.class);
    }

    @Test
    void fillsATemplate() {
        assertThat(parser.parseExpression("Flow #{tagValue('P1/flow') + 1}", ParserContext.TEMPLATE_EXPRESSION)
                        .getValue(Map.of("P1/flow", 4)))
                .isEqualTo("Flow 5");
    }

    @Test
    void failsWithSpringsExceptions() {
        assertThatThrownBy(() -> parser.parseExpression("1 + tagvalue('x')"))
                .isInstanceOfSatisfying(
                        ParseException.class, e -> assertThat(e.getPosition()).isEqualTo(4))
                .hasMessageContaining("fix:");
        assertThatThrownBy(() -> parser.parseExpression("maxChange(tagValue('x'), 1h) > 1"))
                .isInstanceOf(ParseException.class)
                .hasMessageContaining("FormulaSession");
        assertThatThrownBy(() -> parser.parseExpression("tagValue('flow') > 1").getValue(Map.of("flow", "high")))
                .isInstanceOf(EvaluationException.class)
                .hasMessageContaining("\"flow\"");
        assertThatThrownBy(() -> parser.parseExpression("tagValue('flwo') > 1").getValue(new Pump(true, 1)))
                .isInstanceOf(EvaluationException.class)
                .hasMessageContaining("no property \"flwo\"");
    }
}
