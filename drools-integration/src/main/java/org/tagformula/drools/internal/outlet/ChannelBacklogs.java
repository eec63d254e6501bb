package org.tagformula.drools.internal.outlet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.drools.internal.outlet.channel.ChannelBacklog;

/** The backlogs of all channels, and the saved records of those that are gone. The event log's lock guards them. */
final class ChannelBacklogs {
    private final Map<String, ChannelBacklog> byName = new LinkedHashMap<>();
    private final Map<String, Integer> lostByName = new TreeMap<>();
    private List<String> toDelete = new ArrayList<>();

    ChannelBacklogs(List<ChannelBacklog> backlogs) {
        backlogs.forEach(backlog -> byName.put(backlog.name, backlog));
    }

    Collection<ChannelBacklog> all() {
        return byName.values();
    }

    void save(Changes changes) {
        toDelete.forEach(changes::delete);
        toDelete = new ArrayList<>();
        all().forEach(backlog -> backlog.save(changes));
    }

    void restore(String key, byte[] bytes) {
        ChannelBacklog.Saved saved = ChannelBacklog.Saved.read(bytes);
        ChannelBacklog backlog = byName.get(saved.channel());
        if (backlog != null) {
            backlog.restore(key, saved);
        } else {
            toDelete.add(key);
            if (!saved.told()) {
                lostByName.merge(saved.channel(), 1, Integer::sum);
            }
        }
    }

    /** Says which events have no channel any more. */
    List<String> faults() {
        return lostByName.entrySet().stream()
                .map(lost -> lost.getValue() + " events that waited for " + EventDelivery.describe(lost.getKey())
                        + " are dropped, since this session has no such channel")
                .toList();
    }
}
