package org.tagformula.console.internal.routes;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.StringUtils;
import org.tagformula.console.internal.http.Route;

/** The page's files. They lie where Boot serves no static files, so that they are guarded and hide none of the application's. */
public final class PageRoutes {
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
    private static final List<String> FILES = List.of(
            "index.html",
            "icon.svg",
            "alarms.css",
            "alarms.js",
            "console/actions.js",
            "console/alarm-detail.js",
            "console/alarm-list.js",
            "console/conditions.js",
            "console/dom.js",
            "console/format.js",
            "console/history.js",
            "console/listing.js",
            "console/poll.js",
            "console/service.js",
            "console/tags.js",
            "console/trend.js");

    private PageRoutes() {}

    public static List<Route> under(String base) {
        List<Route> routes = new ArrayList<>(List.of(file("/", "index.html")));
        FILES.forEach(name -> routes.add(file("/" + name, name)));
        if (!base.isEmpty()) {
            // The page's addresses are relative, and need the slash.
            routes.add(Route.get("", request -> new Route.Redirect(StringUtils.getFilename(base) + "/")));
        }
        return routes;
    }

    private static Route file(String path, String name) {
        try {
            Route.File file = new Route.File(
                    Objects.requireNonNull(TYPES.get(StringUtils.getFilenameExtension(name))),
                    new ClassPathResource("/org/tagformula/console/page/" + name, PageRoutes.class)
                            .getContentAsString(StandardCharsets.UTF_8));
            return Route.get(path, request -> file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
