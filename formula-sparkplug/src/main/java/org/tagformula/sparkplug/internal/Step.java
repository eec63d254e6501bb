package org.tagformula.sparkplug.internal;

import java.util.ArrayList;
import java.util.List;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.json.Readings;
import org.tagformula.sparkplug.Outcome;
import org.tagformula.sparkplug.Publication;

/** One call of the host: its time, and the effects that it gathers. */
public final class Step {
    private static final int MOST_CAUSES = 10;

    final long now;
    final boolean backlog;
    final List<Readings> readings = new ArrayList<>();
    final List<Publication> publications = new ArrayList<>();
    private final List<String> causes = new ArrayList<>();
    private int passedOver;

    public Step(long now, boolean backlog) {
        this.now = now;
        this.backlog = backlog;
    }

    void passOver(String what, String why) {
        if (++passedOver <= MOST_CAUSES) {
            causes.add(Excerpts.quoted(what) + ": " + why);
        }
    }

    public Outcome outcome() {
        if (passedOver > MOST_CAUSES) {
            causes.add("and " + (passedOver - MOST_CAUSES) + " more");
        }
        return new Outcome(List.copyOf(readings), List.copyOf(publications), List.copyOf(causes));
    }
}
