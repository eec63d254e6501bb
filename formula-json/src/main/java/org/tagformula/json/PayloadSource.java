package org.tagformula.json;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import org.tagformula.json.internal.payload.Source;
import org.tagformula.json.internal.payload.SourceExpression;
import org.tagformula.json.internal.payload.TopicFilter;

/**
 * Says how the messages on some topics are read. A reader keeps the settings as they were when it was given them.
 *
 * <p>An expression is read-only SpEL over {@code topic}, its {@code levels}, the parsed {@code payload}, and {@code item},
 * which is the payload unless {@link #each} is set. A method refuses a bad one with an {@link IllegalArgumentException}.
 */
public final class PayloadSource {
    /** The layout of a payload. A later release may add constants. */
    public enum Format {
        /** Kepware's or OPC UA's if it looks so, and otherwise {@link #JSON}. It is never the envelope. */
        AUTO,
        /** A plain value, or JSON whose members and elements are tags below the topic. */
        JSON,
        /** One string, whatever it spells. */
        TEXT,
        /** An object whose {@code data} maps tags to values. */
        ENVELOPE,
        /** The standard message of Kepware's IoT Gateway. */
        KEPWARE,
        /** OPC UA PubSub's JSON, with or without its headers. */
        OPC_UA,
        /** No readings, whatever it holds. No decoder is asked either. */
        IGNORE
    }

    /** What a payload of no bytes means. */
    public enum Empty {
        /** Nothing: it only deletes a retained message. */
        IGNORE,
        /** Every tag that the topic has given becomes null. */
        CLEAR
    }

    private final TopicFilter filter;
    private Format format = Format.AUTO;
    private Empty empty = Empty.IGNORE;
    private @Nullable ZoneId zone;
    private @Nullable SourceExpression each;
    private @Nullable SourceExpression tag;
    private @Nullable SourceExpression value;
    private @Nullable SourceExpression time;
    private @Nullable SourceExpression quality;

    private PayloadSource(TopicFilter filter) {
        this.filter = filter;
    }

    /**
     * Starts a source for the topics that fit an MQTT filter, such as {@code tele/+/SENSOR}.
     *
     * @throws IllegalArgumentException if it is no filter
     */
    public static PayloadSource on(String topicFilter) {
        return new PayloadSource(TopicFilter.parse(topicFilter));
    }

    /** Sets the layout, which is {@link Format#AUTO} by default. */
    public PayloadSource format(Format layout) {
        format = layout;
        return this;
    }

    /** Sets what an empty payload means, which is {@link Empty#IGNORE} by default. */
    public PayloadSource empty(Empty meaning) {
        empty = meaning;
        return this;
    }

    /** Sets the zone of times that name none. Without one they are unusable. */
    public PayloadSource zone(ZoneId ofLocalTimes) {
        zone = ofLocalTimes;
        return this;
    }

    /** Sets the expression for a list. Each of its elements is then read in turn, as {@code item}. */
    public PayloadSource each(String expression) {
        each = SourceExpression.parse("each", expression);
        return this;
    }

    /** Sets the expression for the name that replaces the topic in tags. It also precedes an envelope's or Kepware's names. */
    public PayloadSource tag(String expression) {
        tag = SourceExpression.parse("tag", expression);
        return this;
    }

    /** Sets the expression for what is read in the source's format, in place of the whole item. */
    public PayloadSource value(String expression) {
        value = SourceExpression.parse("value", expression);
        return this;
    }

    /** Sets the expression for the stamp, in place of the member {@code timestamp}. */
    public PayloadSource time(String expression) {
        time = SourceExpression.parse("time", expression);
        return this;
    }

    /** Sets the expression for the quality, in place of the members beside a value. False, a bad word or a bad code give null. */
    public PayloadSource quality(String expression) {
        quality = SourceExpression.parse("quality", expression);
        return this;
    }

    Source settings() {
        return new Source(filter, format, empty, zone, each, tag, value, time, quality);
    }
}
