package org.tagformula.samples.alarms;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** Reads a request's body, whatever type it claims to have, but never more than a bounded amount of it. */
final class Bodies {
    private static final int MOST_BYTES = 1 << 20;

    private Bodies() {}

    static byte[] read(HttpServletRequest request) throws IOException {
        byte[] body = request.getInputStream().readNBytes(MOST_BYTES + 1);
        if (body.length > MOST_BYTES) {
            throw new ResponseStatusException(
                    HttpStatus.CONTENT_TOO_LARGE, "the body is over " + MOST_BYTES + " bytes");
        }
        return body;
    }
}
