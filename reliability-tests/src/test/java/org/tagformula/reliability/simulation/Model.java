package org.tagformula.reliability.simulation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.tagformula.reliability.simulation.Definition.Kind;

/** The model of when inputs apply. It has no deadlines: it visits every minute, and evaluates everything there. */
final class Model {
    private enum Source {
        READING,
        FACT,
        DELETED_FACT,
        COMMAND,
        RELOAD
    }

    private record Input(
            Source source, int instant, int order, Map<String, Integer> values, int stamp, Runnable command) {}

    final ModelPlant plant = new ModelPlant(this::isAwaited);

    /** What each acknowledge and shelve should return. */
    final Map<Action, Boolean> answers = new IdentityHashMap<>();

    private final int lateness;
    private final List<Reaction> reactions;
    private final List<Input> waiting = new ArrayList<>();
    private final Set<Device> facts = EnumSet.noneOf(Device.class);
    private final Map<String, Integer> occurrences = new HashMap<>();
    private int given;
    private int lastCommand;
    private int lastReactingCommand;
    private boolean watching;
    private boolean justRestored;

    /** Takes the list to which the application adds its reactions. */
    Model(int lateness, List<Reaction> reactions) {
        this.lateness = lateness;
        this.reactions = reactions;
    }

    private int horizon(int clock) {
        return Math.max(0, clock - lateness);
    }

    /** Starts a session, on all that the one before it knew except its facts and its watch. */
    void start(Action.Reload plan, int clock) {
        facts.clear();
        watching = false;
        justRestored = true;
        plant.forgetWatch();
        plant.afterDowntime = plan.conditions();
        lastCommand = horizon(clock);
        add(Source.COMMAND, lastCommand, () -> {
            plant.afterDowntime = null;
            reload(plan);
        });
    }

    void give(Action action, int clock) {
        give(action, clock, false);
    }

    private void give(Action action, int clock, boolean reacting) {
        if (action instanceof Action.Read read) {
            int own = reacting ? Math.max(plant.now, lastReactingCommand) : clock;
            int stamp = read.stamp() == null ? own : read.stamp();
            add(Source.READING, read.stamp() == null ? own : Math.max(stamp, horizon(clock)), read.values(), stamp);
        } else if (action instanceof Action.Feed feed) {
            Map<String, Integer> values = new HashMap<>();
            values.put(feed.pump().fill(Device.TEMPERATURE), feed.temperature());
            if (feed.temperature() != null) {
                facts.add(feed.pump());
                add(Source.FACT, clock, values, clock);
            } else if (facts.remove(feed.pump())) {
                add(Source.DELETED_FACT, clock, values, clock);
            }
        } else {
            Runnable command = commandOf(action, clock, reacting);
            if (command != null) {
                lastCommand = reacting ? Math.max(plant.now, lastCommand) : horizon(clock);
                lastReactingCommand = reacting ? lastCommand : lastReactingCommand;
                add(action instanceof Action.Reload ? Source.RELOAD : Source.COMMAND, lastCommand, command);
            }
        }
    }

    private void add(Source source, int instant, Map<String, Integer> values, int stamp) {
        waiting.add(new Input(source, instant, ++given, new HashMap<>(values), stamp, () -> {}));
    }

    private void add(Source source, int instant, Runnable command) {
        waiting.add(new Input(source, instant, ++given, new HashMap<>(), 0, command));
    }

    /** Returns null if the call has nothing to queue. */
    private Runnable commandOf(Action action, int clock, boolean reacting) {
        if (action instanceof Action.Acknowledge acknowledge) {
            ModelInstance instance = plant.find(acknowledge.condition(), acknowledge.device());
            ModelInstance.Episode episode = instance == null ? null : instance.episode;
            answers.put(action, episode != null);
            return episode == null ? null : () -> episode.acknowledged = true;
        } else if (action instanceof Action.Shelve shelve) {
            Integer until = shelve.until() > clock ? shelve.until() : null;
            return () ->
                    answers.put(action, plant.shelve(shelve.condition(), shelve.device(), reacting ? 0 : clock, until));
        } else if (action instanceof Action.Retire retire) {
            int earlier = given;
            return () -> drop(plant.retire(retire.device()), earlier);
        } else if (action instanceof Action.Reload reload) {
            return () -> reload(reload);
        }
        watching = !watching;
        List<Definition> watched = watching ? List.of(Rules.WATCH) : List.of();
        return () -> plant.define(Kind.WATCH, watched);
    }

    private boolean isAwaited(String tag) {
        return waiting.stream()
                .anyMatch(input ->
                        input.source() != Source.DELETED_FACT && input.values().containsKey(tag));
    }

    private void drop(Predicate<String> tags, int lastOrder) {
        waiting.stream()
                .filter(input -> input.order() <= lastOrder)
                .forEach(input -> input.values().keySet().removeIf(tags));
    }

    private void reload(Action.Reload reload) {
        plant.define(Kind.CONDITION, reload.conditions());
        if (reload.heldMinutes() > 0) {
            plant.define(Kind.RULE, List.of(Rules.HIGH, Rules.held(reload.heldMinutes())));
        }
    }

    /** Does what firing the rules does, at each time up to this one. */
    void fire(int clock) {
        if (justRestored) {
            justRestored = false;
            plant.instances.stream()
                    .filter(instance -> instance.definition.equals(Rules.HIGH) && instance.holds())
                    .forEach(instance -> plant.calls.add("Restored " + instance.device));
        }
        react(reaction -> reaction.cause() == null && reaction.pass() == 0);
        for (Reaction next : List.copyOf(reactions)) {
            if (next.pass() > 0 && next.clock() <= clock && reactions.contains(next)) {
                settleUntil(horizon(next.clock()));
                react(reaction -> reaction.pass() == next.pass());
            }
        }
        settleUntil(horizon(clock));
    }

    private void react(Predicate<Reaction> chosen) {
        List<Reaction> taken = reactions.stream().filter(chosen).toList();
        reactions.removeIf(chosen);
        taken.forEach(reaction -> give(reaction.action(), reaction.clock(), reaction.cause() != null));
    }

    private void settleUntil(int horizon) {
        while (next() != null || plant.now < horizon) {
            plant.now += next() == null ? 1 : 0;
            int events = plant.events.size();
            int calls = plant.calls.size();
            for (boolean first = true; next() != null && (first || !needsSettled(next())); first = false) {
                apply(next());
            }
            plant.settle();
            List<String> happened = new ArrayList<>(plant.calls.subList(calls, plant.calls.size()));
            plant.events.stream()
                    .skip(events)
                    .forEach(told -> happened.add(told.event().toString()));
            Set<String> causes = new HashSet<>();
            happened.forEach(cause -> causes.add(cause + " #" + occurrences.merge(cause, 1, Integer::sum)));
            react(reaction -> causes.contains(reaction.cause()));
        }
    }

    private Input next() {
        return waiting.stream()
                .filter(input -> input.instant() <= plant.now)
                .min(Comparator.comparingInt(Input::order))
                .orElse(null);
    }

    private boolean needsSettled(Input input) {
        return input.source() == Source.RELOAD
                || (input.source() == Source.READING
                        && input.values().keySet().stream().anyMatch(plant.unsettledTags::contains));
    }

    private void apply(Input input) {
        waiting.remove(input);
        input.command().run();
        input.values().forEach((tag, value) -> {
            if (input.source() != Source.DELETED_FACT || plant.isRead(tag)) {
                plant.read(tag, value, input.stamp());
            }
        });
    }
}
