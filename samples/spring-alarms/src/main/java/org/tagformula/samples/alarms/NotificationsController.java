package org.tagformula.samples.alarms;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import org.tagformula.core.Intervals;
import org.tagformula.drools.FormulaSession;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

@RestController
final class NotificationsController {
    private static final Duration LONGEST_SHELF = Duration.ofDays(7);

    private final FormulaSession session;

    record Shelf(
            @Nullable String condition,
            @Nullable Map<String, String> device,
            @Nullable String duration) {}

    NotificationsController(FormulaSession session) {
        this.session = session;
    }

    @GetMapping("/notifications")
    List<NotificationView> raised() {
        return session.notifications().stream().map(NotificationView::of).toList();
    }

    @PostMapping("/notifications/{id}/acknowledge")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void acknowledge(@PathVariable String id) {
        if (!session.acknowledge(id)) {
            throw new ResponseStatusException(HttpStatus.NOT_FOUND, "no such notification is raised");
        }
    }

    /** A shelf belongs to a condition and a device, since it outlasts any one notification. */
    @PostMapping("/shelves")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void shelve(HttpServletRequest request) throws IOException {
        Shelf shelf = read(Bodies.read(request));
        Map<String, String> device = shelf == null ? Map.of() : Objects.requireNonNullElse(shelf.device(), Map.of());
        if (shelf == null
                || shelf.condition() == null
                || shelf.duration() == null
                || device.values().stream().anyMatch(Objects::isNull)) {
            throw badRequest(
                    "expected {\"condition\": \"low-flow\", \"device\": {\"pump\": \"P1\"}, \"duration\": \"1h\"}");
        }
        if (!session.shelve(shelf.condition(), device, session.now().plus(lengthOf(shelf.duration())))) {
            throw new ResponseStatusException(HttpStatus.NOT_FOUND, "that condition is not running for that device");
        }
    }

    private static @Nullable Shelf read(byte[] body) {
        try {
            return JsonMapper.shared().readValue(body, Shelf.class);
        } catch (JacksonException e) {
            return null;
        }
    }

    private static Duration lengthOf(String interval) {
        try {
            Duration length = Intervals.parse(interval);
            if (length.compareTo(LONGEST_SHELF) > 0) {
                throw badRequest("a shelf lasts at most " + Intervals.format(LONGEST_SHELF));
            }
            return length;
        } catch (IllegalArgumentException e) {
            throw badRequest(e.getMessage());
        }
    }

    private static ResponseStatusException badRequest(@Nullable String cause) {
        return new ResponseStatusException(HttpStatus.BAD_REQUEST, cause);
    }
}
