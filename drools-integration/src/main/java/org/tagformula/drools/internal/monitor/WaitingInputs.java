package org.tagformula.drools.internal.monitor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** The inputs that have not yet applied, by instant and then in call order. Their readings are saved, each once. */
final class WaitingInputs {
    private static final char WAITING = 'r';

    /** One instant's inputs. Those before {@code applied} are done with, and those before {@code saved} in the records. */
    private static final class OfInstant {
        final List<Input.Queued> inputs = new ArrayList<>();
        final List<Long> records = new ArrayList<>();
        int applied;
        int saved;

        List<Input.Queued> from(int index) {
            return inputs.subList(index, inputs.size());
        }
    }

    private final TreeMap<Long, OfInstant> instants = new TreeMap<>();
    private final List<Long> outdated = new ArrayList<>();
    private Set<Long> unsaved = new HashSet<>();
    private long lastId;

    /** How many of the readings that were added have left; restored ones count as less than none. */
    private long readingsDone;

    private long readingsAdded;

    void add(List<Input.Queued> inputs) {
        OfInstant group = null;
        long instant = 0;
        for (Input.Queued input : inputs) {
            if (group == null || input.instant() != instant) {
                instant = input.instant();
                group = instants.computeIfAbsent(instant, key -> new OfInstant());
                unsaved.add(instant);
            }
            group.inputs.add(input);
            readingsAdded += input.input().size();
        }
    }

    boolean hasBacklog() {
        return instants.containsKey(Input.UNPLACED);
    }

    /** Moves the backlog to its instants, none of which is before the earliest. */
    void placeBacklog(long from, long until, long earliest) {
        OfInstant backlog = instants.remove(Input.UNPLACED);
        if (backlog == null) {
            return;
        }
        unsaved.remove(Input.UNPLACED);
        outdated.addAll(backlog.records);
        List<Input.Readings> given = readings(backlog.inputs).toList();
        readingsAdded -= given.stream().mapToLong(Input::size).sum();
        add(new BacklogTimes(given, from, until).place(earliest));
    }

    long earliest() {
        return instants.isEmpty() ? FormulaEngine.NEVER : instants.firstKey();
    }

    long readingsWaiting() {
        return readingsAdded - readingsDone;
    }

    long readingsDone() {
        return readingsDone;
    }

    /** Offers the earliest instant's inputs in order, if it has come, and removes them until one is turned down. */
    void takeWhile(long now, Predicate<Input.Queued> taker) {
        if (earliest() > now) {
            return;
        }
        long instant = earliest();
        OfInstant group = instants.firstEntry().getValue();
        while (group.applied < group.inputs.size() && taker.test(group.inputs.get(group.applied))) {
            readingsDone += group.inputs.get(group.applied++).input().size();
        }
        saveAnew(instant, group);
        if (group.applied == group.inputs.size()) {
            instants.remove(instant);
            unsaved.remove(instant);
        }
    }

    private void saveAnew(long instant, OfInstant group) {
        outdated.addAll(group.records);
        group.records.clear();
        group.saved = group.applied;
        unsaved.add(instant);
    }

    /** Returns the tags of the readings that wait, and that could start a device. */
    Set<String> tags() {
        return instants.values().stream()
                .flatMap(group -> readings(group.from(group.applied)))
                .filter(readings -> readings.stamp() != Input.FACT_GONE)
                .flatMap(readings -> Arrays.stream(readings.tags()))
                .collect(Collectors.toSet());
    }

    /** Drops the readings of some tags that were given before a command, and that wait for a later instant. */
    void dropBefore(Input.Queued command, Predicate<String> tags) {
        instants.tailMap(command.instant(), false)
                .forEach((instant, group) -> group.inputs.replaceAll(queued -> {
                    if (queued.order() > command.order()
                            || !(queued.input() instanceof Input.Readings all)
                            || !all.hasAny(tags)) {
                        return queued;
                    }
                    int[] kept = IntStream.range(0, all.size())
                            .filter(i -> !tags.test(all.tags()[i]))
                            .toArray();
                    readingsDone += all.size() - kept.length;
                    saveAnew(instant, group);
                    Input rest = new Input.Readings(
                            all.stamp(),
                            Arrays.stream(kept).mapToObj(i -> all.tags()[i]).toArray(String[]::new),
                            Arrays.stream(kept).mapToObj(i -> all.values()[i]).toArray(),
                            all.fromFacts());
                    return new Input.Queued(rest, instant, queued.order());
                }));
    }

    private static Stream<Input.Readings> readings(List<Input.Queued> inputs) {
        return inputs.stream()
                .map(Input.Queued::input)
                .filter(input -> input.size() > 0)
                .map(Input.Readings.class::cast);
    }

    void write(Changes changes) {
        outdated.forEach(id -> changes.delete(WAITING + id.toString()));
        outdated.clear();
        for (long instant : unsaved) {
            OfInstant group = Objects.requireNonNull(instants.get(instant));
            List<Input.Readings> added = readings(group.from(group.saved)).toList();
            group.saved = group.inputs.size();
            if (!added.isEmpty()) {
                group.records.add(++lastId);
                changes.put(
                        WAITING + Long.toString(lastId),
                        new Encoder().integer(instant).list(added, WaitingInputs::write));
            }
        }
        unsaved = new HashSet<>();
    }

    private static void write(Encoder record, Input.Readings readings) {
        record.integer(readings.stamp()).flag(readings.fromFacts()).integer(readings.size());
        for (int i = 0; i < readings.size(); i++) {
            record.text(readings.tags()[i]).value(readings.values()[i]);
        }
    }

    /** Adds the saved readings. Their old records go with the next save, which writes those that still wait anew. */
    void restore(Records records, long now) {
        records.ofKind(WAITING).forEach((id, record) -> {
            long instant = Math.max(now, record.integer());
            add(record.list(same -> new Input.Queued(read(same), instant, 0)));
            outdated.add(id);
            lastId = Math.max(lastId, id);
        });
    }

    private Input read(Decoder record) {
        long stamp = record.integer();
        boolean fromFacts = record.flag();
        String[] tags = new String[record.count()];
        @Nullable Object[] values = new Object[tags.length];
        for (int i = 0; i < tags.length; i++) {
            tags[i] = record.text();
            values[i] = record.value();
        }
        readingsDone -= tags.length;
        readingsAdded -= tags.length;
        return new Input.Readings(stamp, tags, values, fromFacts);
    }
}
