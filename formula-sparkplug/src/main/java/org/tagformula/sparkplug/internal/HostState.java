package org.tagformula.sparkplug.internal;

import java.nio.charset.StandardCharsets;
import org.tagformula.json.internal.Json;
import org.tagformula.sparkplug.Publication;

/** The retained STATE message, by which edge nodes know whether a host is listening. */
public final class HostState {
    private final String topic;
    /** Nodes ignore a state that is older than the last, so a connection's birth has the time of its will. */
    private long time;

    private boolean online;

    public HostState(String hostId) {
        topic = Topic.NAMESPACE + "STATE/" + hostId;
    }

    public String topic() {
        return topic;
    }

    public Publication offline(long now) {
        online = false;
        time = Math.max(time + 1, now);
        return state();
    }

    public void online(Step step) {
        online = true;
        step.publications.add(state());
    }

    /** The will of an earlier connection can come after this one's birth, and replaces it as the retained message. */
    public void heard(byte[] payload, Step step) {
        if (online && !saysOnline(payload)) {
            online(step);
        }
    }

    private static boolean saysOnline(byte[] payload) {
        try {
            return Json.read(payload).path("online").booleanValue(false);
        } catch (IllegalArgumentException notJson) {
            return false;
        }
    }

    private Publication state() {
        String json = "{\"online\":" + online + ",\"timestamp\":" + time + "}";
        return new Publication(topic, json.getBytes(StandardCharsets.UTF_8), 1, true);
    }
}
