package org.tagformula.core.internal.engine;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.LiveFormula;
import org.tagformula.core.ReadingCounts;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.Values;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.core.internal.program.CheckedFormula;

/** The engine, with what the Drools plugin needs beyond the public interface: devices, edits and saved state. */
public final class Engine implements FormulaEngine {
    private final Limits limits;
    private final Timeline timeline;
    private final TagTable tags;
    private final Linker linker;

    public Engine(long start) {
        this(start, TagDeclarations.NONE, Limits.defaults());
    }

    public Engine(long start, TagDeclarations declarations, Limits limits) {
        this.limits = limits;
        this.timeline = new Timeline(start);
        this.tags = new TagTable(timeline, declarations, limits);
        this.linker = new Linker(timeline, tags, limits);
    }

    @Override
    public RunningFormula add(CompiledFormula formula, Consumer<LiveFormula> listener) {
        return add(formula, UnaryOperator.identity(), Inheritance.none(), listener::accept);
    }

    /**
     * Starts a formula now, on other tags or in the place of other formulae.
     *
     * @param tagNames gives the tag to read for each name in the formula
     * @param inheritance the calls whose state carries on, where the formula makes an equal call
     * @throws IllegalStateException if its tags would exceed {@link Limit#MAX_TAGS}
     */
    public RunningFormula add(
            CompiledFormula formula,
            UnaryOperator<String> tagNames,
            Inheritance inheritance,
            RunningFormula.Listener listener) {
        return linker.link(CheckedFormula.of(formula), tagNames, inheritance, listener);
    }

    /**
     * Starts a formula like {@link #add}, as the one that computes a tag. The tag must be given no reading until
     * {@link #stopComputing} is called for it.
     *
     * @throws IllegalStateException also if the tag would depend on itself
     */
    public RunningFormula compute(
            String tag,
            CompiledFormula formula,
            UnaryOperator<String> tagNames,
            Inheritance inheritance,
            RunningFormula.Listener listener) {
        return linker.linkAsTag(tag, CheckedFormula.of(formula), tagNames, inheritance, listener);
    }

    /** Makes a computed tag null. Its formula can hand its calls on, and must be removed before the instant settles. */
    public void stopComputing(String name) {
        Tag tag = tags.named(name);
        tags.reset(tag);
        tags.release(tag);
    }

    /** Returns whether a running formula reads a tag. */
    public boolean hasReaders(String name) {
        Tag tag = tags.find(name);
        return tag != null && tag.hasReaders();
    }

    @Override
    public void accept(long time, Map<String, ?> readings) {
        readings.forEach((tag, value) -> LimitChecks.reading(limits, tag, value));
        tags.requireRoomFor(readings.keySet());
        open(time);
        readings.forEach((tag, value) -> tags.set(time, tag, Values.of(value)));
        settle();
    }

    @Override
    public void advanceTo(long time) {
        open(time);
        settle();
    }

    @Override
    public void open(long time) {
        timeline.open(time);
    }

    @Override
    public void set(long stamp, String tag, @Nullable Object value) {
        tags.set(stamp, tag, LimitChecks.reading(limits, tag, value));
    }

    @Override
    public void set(long stamp, String tag, double value) {
        LimitChecks.reading(limits, tag, null);
        tags.setNumber(stamp, tag, value);
    }

    /** Gives the open instant a reading that has been through {@link LimitChecks#reading}. */
    public void setChecked(long stamp, String tag, @Nullable Object value) {
        tags.set(stamp, tag, value);
    }

    /** Returns whether a tag has been given a reading that has not yet settled. */
    public boolean isUnsettled(String tag) {
        return tags.isUnsettled(tag);
    }

    @Override
    public void settle() {
        timeline.settle();
    }

    @Override
    public long now() {
        return timeline.now();
    }

    @Override
    public long nextDeadline() {
        return timeline.nextDeadline();
    }

    @Override
    public @Nullable Object value(String tag) {
        return tags.value(tag);
    }

    public boolean isRead(String tag) {
        return isReadAfter(tag, Long.MIN_VALUE, Long.MIN_VALUE);
    }

    /** Returns whether a tag's latest reading applied after an instant, or at it and after a {@link #round}. */
    public boolean isReadAfter(String tag, long instant, long round) {
        return tags.isReadAfter(tag, instant, round);
    }

    /** Returns a number that grows whenever an instant settles. */
    public long round() {
        return timeline.round();
    }

    /** Returns the names of the tags that have had a reading. */
    public List<String> tagsRead() {
        return tags.namesRead();
    }

    /** Returns the names of the tags that have had a reading and begin with some text. */
    public List<String> tagsReadUnder(String prefix) {
        return tags.namesReadUnder(prefix);
    }

    /** Returns the names of the tags that have had a reading or are computed, in no order, for any thread to read. */
    public List<String> tagsPresent() {
        return tags.namesPresent();
    }

    /** Returns whether a formula reads a tag that has had no reading and is not computed. */
    public boolean hasAbsentTags() {
        return tags.hasAbsent();
    }

    /** Returns a number that grows whenever a tag is added, freed, read for the first time or forgotten. */
    public long tagsVersion() {
        return tags.version();
    }

    /** Returns the stamp of the latest reading of a tag that {@linkplain #isRead is read}. */
    public long stamp(String tag) {
        return Objects.requireNonNull(tags.find(tag)).stamp;
    }

    /** Sets who is told of each tag's first reading, before it settles, so as to add formulae for a new device. */
    public void onFirstReading(Consumer<String> listener) {
        tags.onFirstReading(listener);
    }

    /** Makes a tag as if it had never been read: null, and freed once no formula reads it. */
    public void forget(String name) {
        Tag tag = tags.find(name);
        if (tag != null && tag.writer == null) {
            tags.reset(tag);
            tags.release(tag);
        }
    }

    /** Lets a tag keep its value, but makes its next reading count as a first one. */
    public void awaitReading(String name) {
        Tag tag = tags.find(name);
        if (tag != null) {
            tag.awaited = true;
        }
    }

    /** Replaces the declarations. A changed {@code maxAge} counts from each tag's last reading. */
    public void redeclare(TagDeclarations declarations) {
        tags.redeclare(declarations);
    }

    /** Returns the way to save and restore this engine. */
    public Journal newJournal() {
        return new Journal(timeline, tags);
    }

    @Override
    public ReadingCounts counts() {
        return tags.counts();
    }
}
