package org.tagformula.console.internal.access;

import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.Objects;
import java.util.regex.Pattern;
import org.tagformula.console.internal.http.Access;
import org.tagformula.console.internal.http.Refusal;

/** With nobody to sign in, admits only programs on this machine that address it directly. */
public final class LoopbackAccess implements Access {
    private static final Pattern ADDRESS = Pattern.compile("127(\\.\\d{1,3}){3}|\\[?(::|(0:){7})1(%\\w+)?]?");
    private static final Pattern HOST = Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");
    private static final Pattern PROXY_HEADER = Pattern.compile("(?i)forwarded|x-forwarded-.*|x-real-ip|via");

    /** Tomcat's valve for proxies takes their header away, and leaves this on every request that could have had one. */
    private static final String FORWARDED_BY_TOMCAT = "org.apache.tomcat.request.forwarded";

    @Override
    public Visitor admit(HttpServletRequest wrapped) {
        HttpServletRequest request = asReceived(wrapped);
        if (!ADDRESS.matcher(request.getRemoteAddr()).matches()
                || !ADDRESS.matcher(request.getLocalAddr()).matches()) {
            throw refusal("only on loopback");
        }
        if (request.getAttribute(FORWARDED_BY_TOMCAT) != null) {
            throw refusal(
                    "nobody while server.forward-headers-strategy is native, which hides who asks; set it to none");
        }
        if (Collections.list(request.getHeaderNames()).stream().anyMatch(PROXY_HEADER.asMatchPredicate())) {
            throw refusal("nobody behind a proxy");
        }
        // Any site can point its own name at 127.0.0.1, and its page is then of the same origin.
        if (!HOST.matcher(Objects.requireNonNullElse(request.getHeader("Host"), request.getServerName()))
                .matches()) {
            throw refusal("only when it is addressed as localhost");
        }
        return new Visitor(null, null, null);
    }

    /** A filter may have put a forwarded header's address, which anyone can write, in place of the peer's. */
    private static HttpServletRequest asReceived(HttpServletRequest request) {
        return request instanceof ServletRequestWrapper wrapper
                        && wrapper.getRequest() instanceof HttpServletRequest inner
                ? asReceived(inner)
                : request;
    }

    private static Refusal refusal(String whom) {
        return Refusal.forbidden("Without Spring Security, the console answers " + whom + ".");
    }
}
