package org.tagformula.kafka;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/** Reads the input's commands. It refuses one whose sender may give none, and one that could never find anything. */
final class CommandReader {
    private final @Nullable List<String> secrets;
    private final Map<String, Set<String>> placeholdersByCondition = new TreeMap<>();
    private final Set<Set<String>> kindsOfDevice = new LinkedHashSet<>();

    /** With null for the secrets it takes no command, and with none it takes anybody's. */
    CommandReader(Rulebase rulebase, @Nullable List<String> secrets) {
        this.secrets = secrets;
        BuiltRulebase built = BuiltRulebase.of(rulebase);
        built.footprints().forEach(footprint -> {
            Set<String> placeholders = new TreeSet<>();
            footprint
                    .tags()
                    .forEach(tag -> placeholders.addAll(TagPattern.parse(tag).placeholders()));
            kindsOfDevice.add(placeholders);
            if (footprint.name().startsWith(PlanEntry.CONDITION)) {
                placeholdersByCondition.put(footprint.name().substring(PlanEntry.CONDITION.length()), placeholders);
            }
        });
        built.computed()
                .all()
                .forEach(tag -> kindsOfDevice.add(new TreeSet<>(tag.template().placeholders())));
    }

    static boolean isCommand(Record<byte[], byte[]> record) {
        return record.headers().lastHeader(CommandHeader.NAME) != null;
    }

    /** Throws an {@link IllegalArgumentException} with the cause for a dead letter. */
    CommandJson.Stamped read(Record<byte[], byte[]> record) {
        try {
            checkSender(record);
            CommandJson.Stamped stamped = CommandJson.read(record.value());
            Command command = stamped.command();
            if (command.verb() == Command.Verb.RETIRE) {
                checkRetired(command.device().keySet());
            } else {
                checkAlarm(command.condition(), command.device().keySet());
            }
            return stamped;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("a command was refused: " + e.getMessage(), e);
        }
    }

    private void checkSender(Record<byte[], byte[]> record) {
        if (secrets == null) {
            throw new IllegalArgumentException("the application accepts none; call FormulaStreams.acceptCommands,"
                    + " or set formula.kafka.accept-commands");
        }
        if (record.value() == null) {
            throw new IllegalArgumentException("the record has no value");
        }
        if (!secrets.isEmpty()
                && !CommandHeader.signs(record.headers().lastHeader(CommandHeader.NAME), record.value(), secrets)) {
            throw new IllegalArgumentException("its header " + CommandHeader.NAME
                    + " is not the HMAC-SHA256 of its value, in lower-case hexadecimal, under an accepted secret");
        }
    }

    private void checkRetired(Set<String> given) {
        if (kindsOfDevice.stream().noneMatch(placeholders -> placeholders.containsAll(given))) {
            throw new IllegalArgumentException("no device has the placeholders " + Excerpts.of(given.toString())
                    + "; they have " + Excerpts.of(kindsOfDevice.toString()));
        }
    }

    private void checkAlarm(String condition, Set<String> given) {
        Set<String> placeholders = placeholdersByCondition.get(condition);
        if (placeholders == null) {
            throw new IllegalArgumentException("there is no condition " + Excerpts.quoted(condition)
                    + Spelling.nearest(condition, placeholdersByCondition.keySet())
                            .map(meant -> "; did you mean " + Excerpts.quoted(meant) + "?")
                            .orElse(""));
        }
        if (!placeholders.equals(given)) {
            throw new IllegalArgumentException("the \"device\" of " + Excerpts.quoted(condition)
                    + " has the placeholders " + placeholders + ", not " + Excerpts.of(given.toString()));
        }
    }
}
