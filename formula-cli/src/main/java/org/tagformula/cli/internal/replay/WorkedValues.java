package org.tagformula.cli.internal.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.TemporalFunction;
import org.tagformula.core.internal.program.CheckedFormula;
import org.tagformula.core.internal.program.Input;
import org.tagformula.core.internal.program.Program;
import org.tagformula.drools.internal.monitor.StartListener;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;

/** Traces what the session works out and the data cannot show: computed tags and temporal calls. */
final class WorkedValues implements StartListener {
    /** Takes each change. It runs inside the engine, so it must not throw. */
    interface Sink {
        void add(String trace, long time, @Nullable Object value);
    }

    /** An episode, and the "met since" of its explanation, already show a hold. */
    private static final Set<TemporalFunction> HOLDS =
            Set.of(TemporalFunction.CONDITION_HOLDS_FOR, TemporalFunction.TAG_IS_NA_FOR);

    private static final CompiledFormula ANY_TAG = CompiledFormula.compile("tagValue('tag')");

    /** As in the engine, calls are equal only if they also started together. */
    private record Call(String shape, List<String> tags, long start) {}

    private record Instance(String key, Map<String, String> device) {}

    private final Map<Call, String> traceByCall = new HashMap<>();
    private final Map<Instance, List<String>> callsByInstance = new HashMap<>();
    private final Map<String, PlanEntry> entries = new HashMap<>();
    private final Traces traces;
    private final Sink sink;

    WorkedValues(Traces traces, Sink sink) {
        this.traces = traces;
        this.sink = sink;
    }

    @Override
    public void started(Engine engine, PlanEntry entry, Map<String, String> device) {
        boolean isWatch = entry instanceof PlanEntry.OfWatch;
        boolean resultIsDrawn = isWatch || entry instanceof PlanEntry.OfTag;
        if (entry instanceof PlanEntry.OfTag computed) {
            String tag = computed.definition().name().fill(device);
            traces.describe(tag, tag, entry.template().formula().text());
            follow(engine, tag, ANY_TAG, any -> tag);
        }
        for (FormulaTemplate formula : entry.formulae()) {
            Program program = CheckedFormula.of(formula.formula()).program();
            Input.Call whole = resultIsDrawn ? program.soleCall() : null;
            // A lone formula is watched, under a key that nobody else knows.
            String key = isWatch ? Views.footprintName(null, formula.formula().text()) : entry.key();
            for (Input.Call call : callsIn(whole == null ? program : whole.argument(), new ArrayList<>())) {
                entries.put(key, entry);
                callsByInstance
                        .computeIfAbsent(new Instance(key, device), any -> new ArrayList<>())
                        .add(traceOf(engine, call, formula.tagNames(device)));
            }
        }
    }

    /** Returns the traces of the calls that an entry made for a device, which may have more placeholders than it uses. */
    List<String> callsOf(String key, Map<String, String> device) {
        PlanEntry entry = entries.get(key);
        if (entry == null) {
            return List.of();
        }
        Map<String, String> own = new HashMap<>(device);
        own.keySet().retainAll(entry.template().placeholders());
        return callsByInstance.getOrDefault(new Instance(key, own), List.of());
    }

    private static List<Input.Call> callsIn(Program program, List<Input.Call> found) {
        for (Input input : program.inputs()) {
            if (input instanceof Input.Call call) {
                if (!HOLDS.contains(TemporalFunction.of(call.function()))) {
                    found.add(call);
                }
                callsIn(call.argument(), found);
            }
        }
        return found;
    }

    private String traceOf(Engine engine, Input.Call call, UnaryOperator<String> tagNames) {
        Call identity =
                new Call(call.shape(), call.tags().stream().map(tagNames).toList(), engine.now());
        return traceByCall.computeIfAbsent(identity, any -> {
            String trace = "\0call " + traceByCall.size();
            traces.describe(trace, "", call.text());
            follow(engine, trace, CompiledFormula.compile(call.text()), tagNames);
            return trace;
        });
    }

    private void follow(Engine engine, String trace, CompiledFormula formula, UnaryOperator<String> tagNames) {
        engine.add(formula, tagNames, Inheritance.none(), live -> sink.add(trace, live.since(), live.value()));
    }
}
