package org.tagformula.console.internal.http;

import jakarta.servlet.http.HttpServletRequest;

/** Keeps another site's page from using a visitor's browser, whatever the application's CSRF and CORS settings are. */
final class OtherSites {
    private OtherSites() {}

    /** A link to the console may be followed: the page that has the link learns nothing, and sends no origin. */
    static void refuse(HttpServletRequest request) {
        boolean mayBeLink = request.getMethod().equals("GET") && request.getHeader("Origin") == null;
        if (!mayBeLink && isFromAnotherSite(request)) {
            throw Refusal.forbidden("Another site's page may not do this.");
        }
    }

    /** A browser sends at least one of these headers with every such request; other programs send neither. */
    private static boolean isFromAnotherSite(HttpServletRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        if (site != null) {
            return !site.equals("same-origin");
        }
        String origin = request.getHeader("Origin");
        if (origin == null) {
            return false;
        }
        // Behind a proxy that the application trusts, the request's address is the one that the browser used.
        return !origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.getHeader("Host"))
                && !request.getRequestURL().toString().startsWith(origin + "/");
    }
}
