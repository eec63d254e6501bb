package org.tagformula.console.internal.http;

import java.util.List;
import java.util.stream.Collectors;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;

/**
 * Claims the routes' exact paths and nothing else. They are no controllers, so the application's advice, converters and
 * path prefixes change nothing in them.
 */
public final class RouteMapping extends SimpleUrlHandlerMapping {
    private static final int BEFORE_CONTROLLERS = -1;
    private static final int AFTER_CONTROLLERS = 1;

    public RouteMapping(String base, List<Route> routes, Access access) {
        // A controller that takes every path must not hide the console; but the root is the application's own.
        super(
                routes.stream()
                        .collect(Collectors.toMap(
                                route -> base + route.path(), route -> new RouteHandler(route, access))),
                base.isEmpty() ? AFTER_CONTROLLERS : BEFORE_CONTROLLERS);
    }
}
