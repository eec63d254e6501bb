package org.tagformula.samples.alarms;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Keeps other sites' pages from the actuator and every other path. The console guards only its own. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
final class RequestGuard extends OncePerRequestFilter {
    private static final Pattern LOOPBACK_NAME = Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[::1]");
    private static final Set<String> READING_METHODS = Set.of("GET", "HEAD");

    private final Login login;

    RequestGuard(Login login) {
        this.login = login;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        response.setHeader("Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'; form-action 'none'");
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("Cross-Origin-Resource-Policy", "same-origin");
        if (!READING_METHODS.contains(request.getMethod()) && isFromAnotherSite(request)) {
            refuse(response, HttpStatus.FORBIDDEN, "Another site's page may not do this.");
        } else if (!login.isRequired()
                && !LOOPBACK_NAME.matcher(request.getServerName()).matches()) {
            // Any site can point its own name at 127.0.0.1, and its page is then of the same origin.
            refuse(response, HttpStatus.FORBIDDEN, "Without alarms.password, address this service as localhost.");
        } else {
            chain.doFilter(request, response);
        }
    }

    /** A browser sends at least one of these headers with every such request; other programs send neither. */
    private static boolean isFromAnotherSite(HttpServletRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        if (site != null) {
            return !site.equals("same-origin");
        }
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        return origin != null
                && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.getHeader(HttpHeaders.HOST));
    }

    static void refuse(HttpServletResponse response, HttpStatus status, String reason) throws IOException {
        response.setStatus(status.value());
        response.setContentType(MediaType.TEXT_PLAIN_VALUE);
        response.getWriter().println(reason);
    }
}
