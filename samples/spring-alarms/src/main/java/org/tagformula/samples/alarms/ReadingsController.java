package org.tagformula.samples.alarms;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import org.tagformula.core.Limits;
import org.tagformula.drools.FormulaSession;
import org.tagformula.json.PayloadReader;
import org.tagformula.json.Readings;

@RestController
final class ReadingsController {
    private final FormulaSession session;
    private final PayloadReader reader;

    record Receipt(int accepted) {}

    ReadingsController(FormulaSession session, Limits limits) {
        this.session = session;
        this.reader = PayloadReader.builder(session).limits(limits).build();
    }

    /**
     * Takes an envelope, or with a topic any device's message. It answers once the readings that are due have applied, so
     * that the next request sees their effect.
     */
    @PostMapping("/readings")
    Receipt accept(HttpServletRequest request) throws IOException {
        try {
            byte[] body = Bodies.read(request);
            // Asked for first, a parameter would use up a body that claims to be a form, as curl's does.
            String topic = request.getParameter("topic");
            if (topic != null && topic.isBlank()) {
                throw new IllegalArgumentException("the topic is empty");
            }
            List<Readings> all =
                    topic == null ? List.of(reader.convert(Readings.fromJson(body))) : reader.read(topic, body);
            all.forEach(readings -> readings.sendTo(session));
            session.fire();
            return new Receipt(
                    all.stream().mapToInt(readings -> readings.data().size()).sum());
        } catch (IllegalArgumentException e) {
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, e.getMessage(), e);
        } catch (IllegalStateException e) {
            throw new ResponseStatusException(HttpStatus.SERVICE_UNAVAILABLE, e.getMessage(), e);
        }
    }
}
