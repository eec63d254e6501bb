package org.tagformula.console;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Import;
import org.tagformula.console.internal.ConsoleConfiguration;
import org.tagformula.spring.FormulaAutoConfiguration;

/**
 * Serves the operator's page and routes under {@code formula.console.path}. Only the name of this class is API, for
 * excluding it and for ordering other auto-configurations around it.
 */
@AutoConfiguration(after = FormulaAutoConfiguration.class)
@ConditionalOnBean(FormulaAutoConfiguration.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBooleanProperty(name = "formula.console.enabled", matchIfMissing = true)
@Import(ConsoleConfiguration.class)
public final class ConsoleAutoConfiguration {
    ConsoleAutoConfiguration() {}
}
