package org.tagformula.sparkplug.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.SourceNotes;

/** The edge nodes that a host knows, within its limits. It hands each its messages, and saves what they change. */
public final class Nodes {
    private static final long MOST_WAITING_BYTES = 32 << 20;

    private final Settings settings;
    private final Room metricRoom;
    private final Room waitingRoom = new Room(MOST_WAITING_BYTES);
    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private @Nullable ListedNotes listed;
    private @Nullable String lastRefused;

    public Nodes(Settings settings) {
        this.settings = settings;
        metricRoom = new Room(settings.maxMetrics());
    }

    public void receive(String topicName, byte[] bytes, Step step, SourceNotes notes) {
        ListedNotes saved = open(notes);
        Topic topic = null;
        Payload payload;
        try {
            topic = Topic.parse(topicName);
            if (topic == null) {
                return;
            }
            if (bytes.length == 0 && topic.kind() != Topic.Kind.DEATH) {
                throw new IllegalArgumentException("it is empty");
            }
            payload = Protobuf.read(bytes);
        } catch (IllegalArgumentException e) {
            step.passOver(topicName, String.valueOf(e.getMessage()));
            Node sender = topic == null ? null : nodes.get(topic.node());
            if (sender != null) {
                sender.interrupt();
            }
            return;
        }
        Node node = admit(topic, step, saved);
        if (node != null) {
            node.receive(new Message(topic, payload, step.now), step);
            node.save(saved);
        }
    }

    public void connected(Step step, SourceNotes notes) {
        open(notes);
        nodes.values().forEach(node -> node.connected(step));
    }

    public void tick(Step step, SourceNotes notes) {
        ListedNotes saved = open(notes);
        for (Node node : nodes.values()) {
            if (node.tick(step)) {
                node.save(saved);
            }
        }
    }

    public Map<String, String> doubts() {
        Map<String, String> doubts = new TreeMap<>();
        if (lastRefused != null) {
            doubts.put(lastRefused, "the limit on nodes is reached, so it is not read, and perhaps others are not");
        }
        nodes.forEach((name, node) -> doubts.compute(name, (same, any) -> node.doubt()));
        return doubts;
    }

    private @Nullable Node admit(Topic topic, Step step, ListedNotes saved) {
        if (!nodes.containsKey(topic.node()) && nodes.size() >= settings.maxNodes()) {
            if (topic.kind() != Topic.Kind.BIRTH || !forgetIdleNode(saved, step)) {
                lastRefused = topic.node();
                step.passOver(topic.node(), "the limit of " + settings.maxNodes() + " nodes is reached");
                return null;
            }
            lastRefused = null;
        }
        return node(topic.node());
    }

    private boolean forgetIdleNode(ListedNotes saved, Step step) {
        Node idle = nodes.values().stream().filter(Node::isIdle).findFirst().orElse(null);
        if (idle != null) {
            nodes.remove(idle.name);
            idle.erase(saved, step);
        }
        return idle != null;
    }

    private Node node(String name) {
        return nodes.computeIfAbsent(name, any -> new Node(name, settings, metricRoom, waitingRoom));
    }

    private ListedNotes open(SourceNotes notes) {
        if (listed == null) {
            listed = new ListedNotes(notes, (key, note) -> {
                String[] ids = key.split("/", 3);
                node(ids[0] + "/" + ids[1]).restore(key, note);
            });
        }
        return listed.in(notes);
    }
}
