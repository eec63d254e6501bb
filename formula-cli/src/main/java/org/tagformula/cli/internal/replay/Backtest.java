package org.tagformula.cli.internal.replay;

import java.time.ZoneId;
import org.tagformula.cli.data.Readings;
import org.tagformula.cli.internal.Json;

/**
 * Rules, and the history to run them on.
 *
 * @param title the names of the data files
 * @param zone the zone in which times are shown
 */
public record Backtest(Target target, Readings readings, long end, String title, ZoneId zone) {
    public long start() {
        return readings.firstTime();
    }

    public Backtest with(Target other, long until) {
        return new Backtest(other, readings, until, title, zone);
    }

    /** Returns what the top of a page says. */
    public Json heading() {
        return new Json()
                .put("title", title)
                .put("zone", zone.normalized().getId())
                .put("start", start())
                .put("end", end);
    }
}
