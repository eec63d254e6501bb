package org.tagformula.console.internal.http;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a route is asked. A parameter that cannot be used is refused by name. */
public final class Request {
    private static final int MOST_BYTES = 1 << 20;
    private static final int HIGHEST_LIMIT = 100_000;
    private static final String DEVICE = "device.";

    private final Route route;
    private final HttpServletRequest request;
    private final HttpServletResponse response;
    private final Access.Visitor visitor;
    private final byte[] body;
    private final Map<String, String[]> parameters;

    Request(Route route, HttpServletRequest request, HttpServletResponse response, Access.Visitor visitor)
            throws IOException {
        this.route = route;
        this.request = request;
        this.response = response;
        this.visitor = visitor;
        // Asked for first, a parameter would use up a body that claims to be a form, as curl's does.
        body = request.getInputStream().readNBytes(MOST_BYTES + 1);
        if (body.length > MOST_BYTES) {
            throw new Refusal(413, "the body is over " + MOST_BYTES + " bytes");
        }
        try {
            parameters = request.getParameterMap();
        } catch (IllegalStateException e) {
            throw Refusal.badRequest("the parameters cannot be read: " + e.getMessage());
        }
    }

    public Access.Visitor visitor() {
        return visitor;
    }

    /** Returns the body, whatever type it claims to have. */
    public byte[] body() {
        return body;
    }

    /** Returns the segment of the path that the route's {@code *} stands for. */
    public String id() {
        List<String> pattern = List.of(route.path().split("/", -1));
        String[] segments = request.getRequestURI().split("/", -1);
        return segments[segments.length - pattern.size() + pattern.indexOf("*")];
    }

    public boolean has(String name) {
        return parameters.containsKey(name);
    }

    /** Returns a parameter, or null if it is missing or empty. */
    public @Nullable String text(String name) {
        String[] values = parameters.get(name);
        return values == null || values[0].isEmpty() ? null : values[0];
    }

    public long number(String name, long least, long most, long byDefault) {
        String text = text(name);
        if (text == null) {
            return byDefault;
        }
        if (!text.matches("\\d{1,18}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
            throw refusal(name, "a whole number from " + least + (most == Long.MAX_VALUE ? "" : " to " + most));
        }
        return Long.parseLong(text);
    }

    public int limit(int byDefault) {
        return (int) number("limit", 1, HIGHEST_LIMIT, byDefault);
    }

    public @Nullable Instant time(String name) {
        String text = text(name);
        try {
            return text == null ? null : Instant.parse(text);
        } catch (DateTimeParseException e) {
            throw refusal(name, "a time such as 2026-01-01T08:00:00Z");
        }
    }

    /** Returns the constant that a parameter names in lower case, or null if it is not given. */
    public <E extends Enum<E>> @Nullable E choice(String name, E[] choices) {
        String text = text(name);
        List<String> labels = Arrays.stream(choices).map(Request::label).toList();
        if (text != null && !labels.contains(text)) {
            throw refusal(name, "one of " + labels);
        }
        return text == null ? null : choices[labels.indexOf(text)];
    }

    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** Returns the placeholder values that are given as in {@code device.pump=P1}. */
    public Map<String, String> device() {
        Map<String, String> device = new TreeMap<>();
        parameters.forEach((name, values) -> {
            if (name.startsWith(DEVICE)) {
                device.put(name.substring(DEVICE.length()), values[0]);
            }
        });
        return device;
    }

    /** Returns a test of whether an item's text has every word of {@code q}, in any letter case. */
    public <T> Predicate<T> search(Function<T, String> textOf) {
        String query = text("q");
        if (query == null) {
            return item -> true;
        }
        List<String> words = List.of(query.strip().toLowerCase(Locale.ROOT).split("\\s+", -1));
        return item -> words.stream().allMatch(textOf.apply(item).toLowerCase(Locale.ROOT)::contains);
    }

    /** Returns the items that {@code offset} and {@code limit} choose, and tells how many there are in all. */
    public <T> List<T> page(List<T> all, int defaultLimit) {
        int from = (int) Math.min(number("offset", 0, Long.MAX_VALUE, 0), all.size());
        answerHeader("X-Total-Count", all.size());
        return all.subList(from, from + Math.min(limit(defaultLimit), all.size() - from));
    }

    public void answerHeader(String name, long value) {
        response.setHeader(name, Long.toString(value));
    }

    private Refusal refusal(String name, String expected) {
        return Refusal.badRequest(name + " must be " + expected + ", not \"" + text(name) + "\"");
    }
}
