package org.tagformula.console.internal.http;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.HttpRequestHandler;
import org.tagformula.drools.state.StateException;

/** Checks a request, has its route answer it, and writes the answer or the cause of a refusal. */
record RouteHandler(Route route, Access access) implements HttpRequestHandler {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'";

    private record Problem(@Nullable String detail, String instance, int status, String title) {}

    @Override
    public void handleRequest(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setHeader("Content-Security-Policy", POLICY);
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("Cross-Origin-Resource-Policy", "same-origin");
        response.setHeader("Cache-Control", "no-store");
        try {
            write(answer(request, response), response);
        } catch (Refusal refusal) {
            int status = refusal.status();
            String title = HttpStatus.valueOf(status).getReasonPhrase();
            response.setStatus(status);
            response.setContentType("application/problem+json");
            JsonWriter.write(
                    new Problem(refusal.getMessage(), request.getRequestURI(), status, title),
                    response.getOutputStream());
        }
    }

    private @Nullable Object answer(HttpServletRequest request, HttpServletResponse response) throws IOException {
        OtherSites.refuse(request);
        Access.Visitor visitor = access.admit(request);
        List<String> methods = route.operates() ? List.of("POST") : List.of("GET", "HEAD");
        if (!methods.contains(request.getMethod())) {
            response.setHeader("Allow", String.join(",", methods));
            if (request.getMethod().equals("OPTIONS")) {
                return new Route.File("text/plain", "");
            }
            throw new Refusal(405, "Method '" + request.getMethod() + "' is not supported.");
        }
        if (route.operates() && visitor.whyNotOperate() != null) {
            throw Refusal.forbidden(visitor.whyNotOperate());
        }
        try {
            return route.answer().to(new Request(route, request, response, visitor));
        } catch (IllegalStateException | StateException e) {
            // The session is closed or full, or its store cannot be read.
            throw new Refusal(503, e.getMessage());
        }
    }

    private static void write(@Nullable Object answer, HttpServletResponse response) throws IOException {
        if (answer == null) {
            response.setStatus(204);
        } else if (answer instanceof Route.Redirect redirect) {
            response.setStatus(302);
            response.setHeader("Location", redirect.location());
        } else if (answer instanceof Route.File file) {
            response.setContentType(file.type() + ";charset=UTF-8");
            response.getOutputStream().write(file.text().getBytes(StandardCharsets.UTF_8));
        } else {
            response.setContentType("application/json");
            JsonWriter.write(answer, response.getOutputStream());
        }
    }
}
