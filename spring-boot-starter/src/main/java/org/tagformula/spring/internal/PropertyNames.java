package org.tagformula.spring.internal;

import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.tagformula.core.internal.Spelling;

/**
 * Refuses a misspelled property, which Boot would pass over: the service would hear nothing, tell nobody or save
 * nothing. No message shows a value, since it may be a password.
 */
public final class PropertyNames implements BeanFactoryPostProcessor {
    private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("formula");
    private static final ConfigurationPropertyName GUESSED_ROOT = ConfigurationPropertyName.of("tagformula");

    private final Environment environment;
    private final Map<String, Type> belowRoot = keysOf(FormulaProperties.class);

    /** Takes the records, or maps of them, that are bound beside {@link FormulaProperties}, each by its key below the root. */
    public PropertyNames(Environment environment, Map<String, Type> groups) {
        this.environment = environment;
        belowRoot.put("enabled", boolean.class);
        belowRoot.putAll(groups);
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            // Kubernetes sets variables of its own for each service, such as FORMULA_MQTT_PORT.
            if (source instanceof IterableConfigurationPropertySource names
                    && !(source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource)) {
                names.stream()
                        .filter(name -> ROOT.isAncestorOf(name) || GUESSED_ROOT.isAncestorOf(name))
                        .map(source::getConfigurationProperty)
                        .filter(Objects::nonNull)
                        .forEach(this::check);
            }
        }
    }

    private void check(ConfigurationProperty property) {
        if (ROOT.isAncestorOf(property.getName())) {
            check(property, ROOT, belowRoot);
            return;
        }
        // The artifact's name suggests this prefix. Other keys below it may be the application's own.
        ConfigurationPropertyName name = property.getName().chop(2);
        Stream.concat(belowRoot.keySet().stream(), Stream.of("tags", "conditions"))
                .filter(key -> GUESSED_ROOT.append(key).equals(name))
                .findAny()
                .ifPresent(key -> {
                    throw refusal(property, name, "Did you mean " + ROOT.append(key) + "?");
                });
    }

    private static void check(ConfigurationProperty property, ConfigurationPropertyName group, Map<String, Type> keys) {
        if (property.getName().equals(group)) {
            if (!property.getValue().toString().isEmpty()) {
                throw refusal(property, group, "Use one of " + keys.keySet() + " below it.");
            }
            return;
        }
        ConfigurationPropertyName name = property.getName().chop(group.getNumberOfElements() + 1);
        for (var key : keys.entrySet()) {
            if (group.append(key.getKey()).equals(name)) {
                checkBelow(property, name, key.getValue());
                return;
            }
        }
        Optional<String> meant =
                Spelling.nearest(name.getLastElement(ConfigurationPropertyName.Form.DASHED), keys.keySet());
        if (meant.isPresent()) {
            throw refusal(property, name, "Did you mean " + group.append(meant.get()) + "?");
        }
        // What else stands right below the root is a tag, a condition, or the application's own.
        if (!group.equals(ROOT)) {
            throw refusal(property, name, "Use one of " + keys.keySet() + ".");
        }
    }

    private static void checkBelow(ConfigurationProperty property, ConfigurationPropertyName name, Type generic) {
        Class<?> type = ResolvableType.forType(generic).toClass();
        // The last type argument is that of a list's elements and of a map's values.
        Class<?> element = ResolvableType.forType(generic).getNested(2).toClass();
        if (type.isRecord()) {
            check(property, name, keysOf(type));
        } else if (element.isRecord()) {
            // Named records can be turned off all at once.
            if (type != Map.class || !property.getName().equals(name.append("enabled"))) {
                check(property, property.getName().chop(name.getNumberOfElements() + 1), keysOf(element));
            }
        } else if (type != Map.class
                && type != List.class
                && !property.getName().equals(name)) {
            throw refusal(property, property.getName(), "Give " + name + " one value.");
        }
    }

    private static Map<String, Type> keysOf(Class<?> record) {
        Map<String, Type> keys = new TreeMap<>();
        for (RecordComponent component : record.getRecordComponents()) {
            keys.put(DataObjectPropertyName.toDashedForm(component.getName()), component.getGenericType());
        }
        return keys;
    }

    private static SetupException refusal(ConfigurationProperty property, ConfigurationPropertyName name, String fix) {
        return new SetupException(name + " is no property. It is set in " + property.getOrigin() + ".", fix);
    }
}
