package org.tagformula.spring.internal;

import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.StringUtils;

/** Matches if a group of properties is enabled and has a URL. An empty one, as {@code ${URL:}} leaves, is none. */
public abstract class OnUrlCondition extends SpringBootCondition {
    private final String prefix;

    protected OnUrlCondition(String prefix) {
        this.prefix = prefix;
    }

    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        Environment environment = context.getEnvironment();
        if (!environment.getProperty(prefix + ".enabled", Boolean.class, true)) {
            return ConditionOutcome.noMatch(prefix + ".enabled is false");
        }
        return StringUtils.hasText(environment.getProperty(prefix + ".url"))
                ? ConditionOutcome.match(prefix + ".url is set")
                : ConditionOutcome.noMatch(prefix + ".url is not set");
    }
}
