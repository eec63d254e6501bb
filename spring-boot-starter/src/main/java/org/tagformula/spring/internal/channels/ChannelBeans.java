package org.tagformula.spring.internal.channels;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.type.AnnotationMetadata;
import org.tagformula.spring.internal.SetupException;

/** Defines a bean for each name under {@code formula.channels}. A saved backlog goes by the bean's name. */
final class ChannelBeans implements ImportBeanDefinitionRegistrar {
    private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("formula.channels");
    private static final int DEPTH_OF_A_KEY = 4;

    private final Environment environment;

    ChannelBeans(Environment environment) {
        this.environment = environment;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        if (!isEnabled(ROOT)) {
            return;
        }
        for (ConfigurationPropertyName channel : channels()) {
            String name = channel.getLastElement(ConfigurationPropertyName.Form.ORIGINAL);
            if (!name.matches("\\p{Alnum}[\\w-]{0,63}") || name.equals("enabled")) {
                throw new SetupException(
                        "formula.channels has a channel with the name \"" + name + "\".",
                        "Choose another, of up to 64 ASCII letters, digits, - and _.");
            }
            String bean = "formulaChannel-" + name;
            if (isEnabled(channel) && !registry.containsBeanDefinition(bean)) {
                RootBeanDefinition definition =
                        (RootBeanDefinition) BeanDefinitionBuilder.rootBeanDefinition(ConfiguredChannel.class)
                                .setFactoryMethodOnBean("named", "formulaChannelFactory")
                                .addConstructorArgValue(name)
                                .getBeanDefinition();
                definition.setTargetType(ConfiguredChannel.class);
                registry.registerBeanDefinition(bean, definition);
            }
        }
    }

    /** Boot's own map would make two channels of a file's {@code on-call} and a variable's {@code ONCALL}. */
    private Collection<ConfigurationPropertyName> channels() {
        Map<ConfigurationPropertyName, ConfigurationPropertyName> spellings = new LinkedHashMap<>();
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource keys) {
                // In a variable's name an underscore may also stand for a dash.
                boolean variables = source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource;
                keys.stream()
                        .filter(key -> ROOT.isAncestorOf(key) && key.getNumberOfElements() >= DEPTH_OF_A_KEY)
                        .filter(key -> !variables || key.getNumberOfElements() == DEPTH_OF_A_KEY)
                        .map(key -> key.chop(DEPTH_OF_A_KEY - 1))
                        .forEach(name -> spellings.merge(name, name, (known, same) -> variables ? known : same));
            }
        }
        return spellings.values();
    }

    private boolean isEnabled(ConfigurationPropertyName group) {
        try {
            return !Boolean.FALSE.equals(Binder.get(environment)
                    .bind(group.append("enabled"), Bindable.of(Boolean.class))
                    .orElse(true));
        } catch (BindException e) {
            throw ChannelSettings.unusable(e);
        }
    }
}
