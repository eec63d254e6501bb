package org.tagformula.drools.internal.conditions;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.TagSpec;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.text.Located;

/** What conditions files and builders say, with the place of each word, before any of it is checked. */
public record Definitions(
        List<TagDefinition> tags, List<ConditionDefinition> conditions, List<BindingDefinition> bindings) {
    public record TagDefinition(Located pattern, TagSpec spec) {}

    public record ListedDevice(Located place, Map<String, String> values) {}

    public record ConditionDefinition(
            Located name,
            Located when,
            @Nullable Located clearWhen,
            Severity severity,
            @Nullable Located message,
            List<ListedDevice> each) {}

    /** One tag that a class feeds. A builder gives the class itself, and a file only its name. */
    public record BindingDefinition(
            Located typeName, @Nullable Class<?> type, Located tag, Located value) {}

    /** Returns empty definitions to add to. */
    public static Definitions growing() {
        return new Definitions(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    public void addAll(Definitions more) {
        tags.addAll(more.tags);
        conditions.addAll(more.conditions);
        bindings.addAll(more.bindings);
    }
}
