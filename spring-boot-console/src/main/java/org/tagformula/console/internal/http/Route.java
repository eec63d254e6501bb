package org.tagformula.console.internal.http;

import org.jspecify.annotations.Nullable;

/**
 * A path below the console's, and what answers there. A {@code GET} is viewing, and a {@code POST} is operating.
 *
 * @param path in which {@code *} stands for {@linkplain Request#id an id}
 */
public record Route(boolean operates, String path, Answer answer) {
    /** What a route does. */
    public interface Answer {
        /** Returns a {@link File}, a {@link Redirect}, null for no content, or anything else to be written as JSON. */
        @Nullable
        Object to(Request request);
    }

    /** A text file, with its media type. */
    public record File(String type, String text) {}

    /** Sends the browser to an address relative to the one that it asked for, which holds behind any proxy. */
    public record Redirect(String location) {}

    public static Route get(String path, Answer answer) {
        return new Route(false, path, answer);
    }

    public static Route post(String path, Answer answer) {
        return new Route(true, path, answer);
    }
}
