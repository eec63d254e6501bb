package org.tagformula.core;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.engine.CallStarts;
import org.tagformula.core.internal.engine.Journal;
import org.tagformula.core.internal.engine.Linker;
import org.tagformula.core.internal.engine.TagTable;
import org.tagformula.core.internal.engine.Timeline;

/**
 * Keeps formulae current as readings and time arrive. It is for one thread at a time, and it is told the time, in
 * milliseconds; it never reads a clock.
 *
 * <pre>{@code
 * FormulaEngine engine = new FormulaEngine(0);
 * engine.add(CompiledFormula.compile("conditionHoldsFor(tagValue('flow') > 10, 1h)"), this::changed);
 * engine.accept(0, Map.of("flow", 12));
 * engine.advanceTo(3_600_000);
 * }</pre>
 *
 * <p>{@link #accept} and {@link #advanceTo} are made of three steps that can also be taken one by one: {@link #open}
 * an instant, {@link #set(long, String, Object) set} its readings, and {@link #settle} it. Listeners may add and remove formulae, but may not
 * take those steps.
 */
public final class FormulaEngine {
    /** What {@link #nextDeadline} returns when time alone will change nothing. */
    public static final long NEVER = Long.MAX_VALUE;

    private final Limits limits;
    private final Timeline timeline;
    private final TagTable tags;
    private final Linker linker;

    /** Makes an engine with no declared tags and the default limits. */
    public FormulaEngine(long start) {
        this(start, TagDeclarations.NONE, Limits.defaults());
    }

    /** Makes an engine whose time begins at {@code start}. */
    public FormulaEngine(long start, TagDeclarations declarations, Limits limits) {
        this.limits = limits;
        this.timeline = new Timeline(start);
        this.tags = new TagTable(timeline, declarations, limits);
        this.linker = new Linker(timeline, tags, limits);
    }

    /** Starts a formula now. Its first result comes when this instant settles, so after this instant's readings. */
    public LiveFormula add(CompiledFormula formula, LiveFormula.Listener listener) {
        return add(formula, UnaryOperator.identity(), Inheritance.none(), listener);
    }

    /**
     * Starts a formula now, on other tags or in the place of other formulae.
     *
     * @param tagNames gives the tag to read for each name in the formula
     * @param inheritance the calls whose state carries on, where the formula makes an equal call
     * @throws IllegalStateException if its tags would exceed {@link Limit#TAGS}
     */
    public LiveFormula add(
            CompiledFormula formula,
            UnaryOperator<String> tagNames,
            Inheritance inheritance,
            LiveFormula.Listener listener) {
        return linker.link(formula, formula.program, tagNames, (CallStarts) inheritance, listener);
    }

    /**
     * Applies readings together at their time, after every earlier deadline. Readings stamped before now are late.
     *
     * @throws IllegalArgumentException naming the tag, if a reading is no value or over a limit; none is then applied
     */
    public void accept(long time, Map<String, ?> readings) {
        readings.forEach(limits::checkReading);
        tags.requireRoomFor(readings.keySet());
        open(time);
        readings.forEach((tag, value) -> tags.set(time, tag, Values.of(value)));
        settle();
    }

    /** Moves time forward, and reports every change on the way in order, each at its own instant. */
    public void advanceTo(long time) {
        open(time);
        settle();
    }

    /** Settles every instant before a time and moves to it, unless it is past. Its own deadlines still wait. */
    public void open(long time) {
        timeline.open(time);
    }

    /**
     * Gives the open instant one reading. If its stamp is earlier it is late: it applies now, unless its tag has a
     * newer reading.
     *
     * @throws IllegalArgumentException if the stamp is after now, or the reading is no value or over a limit
     * @throws IllegalStateException if a new tag would exceed {@link Limit#TAGS}
     */
    public void set(long stamp, String tag, @Nullable Object value) {
        tags.set(stamp, tag, limits.checkReading(tag, value));
    }

    /** Gives the open instant a number like {@link #set(long, String, Object)}, without boxing it. NaN is null. */
    public void set(long stamp, String tag, double value) {
        limits.checkReading(tag, null);
        tags.setNumber(stamp, tag, value);
    }

    /** Returns whether a tag has been given a reading that has not yet settled. */
    public boolean isUnsettled(String tag) {
        return tags.isUnsettled(tag);
    }

    /** Handles the open instant's deadlines, brings every formula up to date, and then tells the listeners. */
    public void settle() {
        timeline.settle();
    }

    /** Returns the engine's time. */
    public long now() {
        return timeline.now();
    }

    /** Returns the next instant at which time alone changes a tag or a temporal call, or {@link #NEVER}. */
    public long nextDeadline() {
        return timeline.nextDeadline();
    }

    /** Returns a tag's present value. */
    public @Nullable Object value(String tag) {
        return tags.value(tag);
    }

    /** Returns the names of the tags that have had a reading. */
    public List<String> tagsRead() {
        return tags.namesRead();
    }

    /** Sets who is told of each tag's first reading, before it settles, so as to add formulae for a new device. */
    public void onFirstReading(Consumer<String> listener) {
        tags.onFirstReading(listener);
    }

    /** Makes a tag as if it had never been read: null, and freed once no formula reads it. */
    public void forget(String tag) {
        tags.forget(tag);
    }

    /** Replaces the declarations. A changed {@code maxAge} counts from each tag's last reading. */
    public void redeclare(TagDeclarations declarations) {
        tags.redeclare(declarations);
    }

    /**
     * Returns the way to save and restore this engine. It is for the Drools plugin, and is not part of the API.
     */
    public Journal newJournal() {
        return new Journal(timeline, tags);
    }

    /** Returns how many readings have come so far. */
    public ReadingCounts counts() {
        return tags.counts();
    }
}
