package org.tagformula.console.internal.http;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** Decides who may use the console. */
public interface Access {
    /**
     * One who may view.
     *
     * @param name null if the application signs nobody in
     * @param whyNotOperate null if they may also operate
     */
    record Visitor(
            @Nullable String name,
            @Nullable String whyNotOperate,
            @Nullable Csrf csrf) {}

    /** The token that the application expects with a {@code POST}. */
    record Csrf(String header, String token) {}

    /** Returns who asks, or throws if they may not even view. */
    Visitor admit(HttpServletRequest request);
}
