package org.tagformula.drools.internal.plan.conditions;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.type.Role;
import org.tagformula.core.Diagnostic;
import org.tagformula.drools.internal.plan.spel.SpelText;

/** Feeds one tag from the facts of one class: from their present state, or with each fact as a reading. */
public record FactBinding(
        Class<?> type,
        SpelText tag,
        SpelText value,
        boolean reading,
        @Nullable SpelText time) {
    public static final String USE_READINGS =
            "if each is a reading, bind the class under 'readingFacts' in place of 'facts'";

    /** Returns the binding, or null after adding the errors that reject it. */
    static @Nullable FactBinding compile(
            Definitions.BindingDefinition definition, ClassLoader classes, List<Diagnostic> problems) {
        Class<?> type = definition.type() != null
                ? definition.type()
                : load(definition.typeName().value(), classes);
        if (type == null) {
            Diagnostic missing = definition
                    .typeName()
                    .error(
                            "there is no class " + definition.typeName().value(),
                            "give its full name, and put it on the class path");
            if (!problems.contains(missing)) {
                problems.add(missing);
            }
            return null;
        }
        SpelText tag = SpelText.template(definition.tag(), type, problems);
        SpelText value = SpelText.expression(definition.value(), type, problems);
        SpelText time = definition.time() == null ? null : SpelText.expression(definition.time(), type, problems);
        return tag == null || value == null ? null : new FactBinding(type, tag, value, definition.reading(), time);
    }

    /** Returns whether it would lose values if its facts were readings. A constant only says that a fact is there. */
    public boolean followsState() {
        return !reading && !value.isConstant();
    }

    /** Loads a class; a nested one may be named with dots, as Java source names it. */
    private static @Nullable Class<?> load(String name, ClassLoader classes) {
        for (StringBuilder binary = new StringBuilder(name); ; binary.setCharAt(binary.lastIndexOf("."), '$')) {
            try {
                // Class.forName would go on giving the first definition of a type that Drools has defined anew.
                return classes.loadClass(binary.toString());
            } catch (ClassNotFoundException | LinkageError e) {
                if (binary.lastIndexOf(".") < 0) {
                    return null;
                }
            }
        }
    }

    /** Warns if it follows the state of an event: one that its class declares, or one of those that rules match. */
    public void warnOfEvent(Definitions definitions, Set<String> eventsMatched, List<Diagnostic> problems) {
        Role role = type.getAnnotation(Role.class);
        if (followsState()
                && (eventsMatched.contains(type.getName()) || (role != null && role.value() == Role.Type.EVENT))) {
            definitions.bindings().stream()
                    .filter(each -> !each.reading()
                            && each.typeName()
                                    .value()
                                    .replace('$', '.')
                                    .equals(type.getName().replace('$', '.')))
                    .findFirst()
                    .ifPresent(first -> problems.add(first.typeName()
                            .warning(
                                    type.getSimpleName()
                                            + " is an event, but is bound by its state: deleting one makes its tags null,"
                                            + " its own time is ignored, and of several at one instant only the last counts",
                                    USE_READINGS)));
        }
    }

    /** Returns the time that a reading gives itself, if it gives one, or throws if that is no time. */
    @SuppressWarnings("JavaUtilDate") // The application chose the type.
    public @Nullable Instant timeOf(Object fact) {
        Object given = time == null ? null : time.evaluate(fact);
        if (given == null) {
            return null;
        } else if (given instanceof Number millis) {
            return Instant.ofEpochMilli(millis.longValue());
        } else if (given instanceof Date date) {
            return Instant.ofEpochMilli(date.getTime());
        } else if (given instanceof Calendar calendar) {
            return calendar.toInstant();
        } else if (given instanceof LocalDateTime local) {
            // As Drools reads such a @timestamp.
            return local.atZone(ZoneId.systemDefault()).toInstant();
        }
        return Instant.from(
                given instanceof TemporalAccessor instant ? instant : ZonedDateTime.parse(given.toString()));
    }

    /** Returns the tag that a fact feeds, or throws if a part of its name is null or fails. */
    public String tagOf(Object fact) {
        return tag.fill(fact, (part, failure) -> {
            throw new IllegalArgumentException(
                    "#{" + part + "} in a tag's name " + (failure == null ? "is null" : "failed: " + failure));
        });
    }
}
