package org.tagformula.sparkplug.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.sparkplug.internal.Payload.Metric;
import org.tagformula.sparkplug.internal.Payload.Template;

/** Turns the metrics of one message into tags' values. A metric that cannot be read costs no other. */
final class MetricReader {
    /** A session's default, past which it would refuse the other readings of the message too. */
    private static final int LONGEST_TAG = 1_024;
    /** A few bytes can stand for many values, as a null template does. */
    private static final int MOST_VALUES = 250_000;

    private final Birth birth;
    private final boolean isBirth;
    private final Step step;
    private int valueCount;
    private boolean metUnknownAlias;

    MetricReader(Birth birth, boolean isBirth, Step step) {
        this.birth = birth;
        this.isBirth = isBirth;
        this.step = step;
    }

    /** Returns whether the aliases in a payload are those of a birth, as far as their numbers and types show. */
    static boolean agree(Birth birth, Payload payload) {
        return payload.metrics().stream().filter(it -> it.name().isEmpty()).allMatch(metric -> {
            String name = birth.nameOf("", metric.alias());
            if (name == null) {
                return false;
            }
            DataType type = birth.typeOf(name);
            return (metric.type() == DataType.UNKNOWN || metric.type() == type)
                    && (metric.value() == null || type.fits(metric.value()));
        });
    }

    List<Sample> read(Payload payload) {
        List<Sample> samples = new ArrayList<>();
        for (Metric metric : payload.metrics()) {
            Map<String, @Nullable Object> values = new HashMap<>();
            read(metric, "", values);
            if (!values.isEmpty()) {
                samples.add(new Sample(metric.time() == Payload.NONE ? payload.time() : metric.time(), values));
            }
        }
        return samples;
    }

    boolean metUnknownAlias() {
        return metUnknownAlias;
    }

    private void read(Metric metric, String parent, Map<String, @Nullable Object> values) {
        if (metric.value() instanceof Template template && template.definition()) {
            return;
        }
        String name = metric.name().isEmpty() ? birth.nameOf(parent, metric.alias()) : parent + metric.name();
        if (name == null) {
            metUnknownAlias = true;
            birth.doubt(Doubt.UNKNOWN_ALIAS);
            step.passOver(
                    birth.sender,
                    metric.alias() == null
                            ? "a metric has neither a name nor an alias"
                            : "no known birth gives one metric the alias " + Long.toUnsignedString(metric.alias()));
            return;
        }
        DataType type = metric.type() == DataType.UNKNOWN ? birth.typeOf(name) : metric.type();
        if (!define(name, type, parent, isBirth ? metric.alias() : null)) {
            return;
        }
        // A value that is of no use is read all the same, for the members that it defines.
        boolean current = metric.usable() && !metric.historical();
        boolean read =
                metric.value() != null && readValue(name, type, metric.value(), current ? values : new HashMap<>());
        if (metric.historical()) {
            step.passOver(birth.sender + "/" + name, "its value is historical");
        } else if (!metric.usable() || (!read && (isBirth || metric.value() != null))) {
            putNulls(name, type, values);
        }
    }

    private boolean readValue(String name, DataType type, Object wire, Map<String, @Nullable Object> values) {
        try {
            if (wire instanceof Template template) {
                template.members().forEach(member -> read(member, name + "/", values));
            } else if (wire instanceof byte[] packed && type.element != null) {
                List<Object> elements = type.element.unpack(packed);
                putNulls(name, type, values);
                for (int i = 0; i < elements.size() && define(name + "/" + i, type.element, "", null); i++) {
                    values.put(birth.tag(name + "/" + i), elements.get(i));
                }
            } else {
                Object value = type.scalar(wire);
                values.put(birth.tag(name), value);
            }
            return true;
        } catch (IllegalArgumentException e) {
            step.passOver(birth.sender + "/" + name, String.valueOf(e.getMessage()));
            return false;
        }
    }

    private void putNulls(String name, DataType type, Map<String, @Nullable Object> values) {
        if (type.isScalar()) {
            values.put(birth.tag(name), null);
        } else {
            Map<String, @Nullable Object> nulls = birth.nullsBeneath(name);
            valueCount += nulls.size();
            values.putAll(nulls);
        }
    }

    private boolean define(String name, DataType type, String parent, @Nullable Long alias) {
        if (("/" + name).endsWith(Birth.ONLINE)) {
            step.passOver(birth.sender + "/" + name, "its name is reserved");
            return false;
        }
        String refusal;
        if (++valueCount > MOST_VALUES) {
            refusal = "its message has over " + MOST_VALUES + " values";
        } else if (birth.sender.length() + 1 + name.length() > LONGEST_TAG) {
            refusal = "its tag's name is over " + LONGEST_TAG + " characters";
        } else if (!birth.define(name, type, parent, alias)) {
            refusal = "the limit on metrics is reached";
        } else {
            return true;
        }
        birth.doubt(Doubt.TOO_MANY);
        step.passOver(birth.sender + "/" + name, refusal);
        return false;
    }
}
