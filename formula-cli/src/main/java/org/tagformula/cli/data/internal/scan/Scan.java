package org.tagformula.cli.data.internal.scan;

import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.data.DateOrder;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.time.Stamp;
import org.tagformula.cli.data.internal.time.StampParser;
import org.tagformula.cli.data.internal.time.TimeWords;

/** One pass over a file: a format's reader tells it each row's time and then the row's values. */
public abstract class Scan {
    public final String file;
    public final DataOptions options;
    public final StampParser stamps;
    public final Report report = new Report();

    /** The columns that an earlier reading of the files has found to tell devices apart. */
    public final List<String> foundDevices;

    /** What the header, or a second column of times, says of the times. */
    @Nullable
    ZoneId statedZone;

    public @Nullable DateOrder statedOrder;

    /** What separates the cells of delimited text, or 0. */
    public char separator;

    /** Whether a row may stop at its last value, as in a workbook. */
    public boolean omitsEmptyCells;

    /** The workbook's sheet that is being read, or nothing. */
    public String sheet = "";

    private final Map<Owner, Map<String, Series>> series;
    private String lastText = "";
    private @Nullable Stamp lastStamp;

    private record Owner(String sheet, List<String> device) {}

    Scan(String file, DataOptions options, List<String> foundDevices) {
        this.foundDevices = foundDevices;
        this.file = file;
        this.options = options;
        stamps = new StampParser(options.timeFormat);
        series = new LinkedHashMap<>();
    }

    /** Starts another pass over the series that the earlier one found. */
    Scan(Scan earlier) {
        file = earlier.file;
        options = earlier.options;
        stamps = earlier.stamps;
        foundDevices = earlier.foundDevices;
        series = earlier.series;
    }

    /** Starts a row, or returns false if the text is no time. */
    public final boolean startRow(long line, String time) {
        if (!time.equals(lastText)) {
            lastText = time;
            lastStamp = stamps.parse(time);
        }
        if (lastStamp == null || lastStamp instanceof Stamp.Clock) {
            return false;
        }
        row(line, time, lastStamp);
        return true;
    }

    /** Takes note of a zone or date order that a heading states. */
    public final void stateTimes(String heading) {
        ZoneId zone = TimeWords.zoneIn(heading);
        DateOrder order = TimeWords.orderIn(heading);
        statedZone = zone == null ? statedZone : zone;
        statedOrder = order == null ? statedOrder : order;
    }

    public final Series series(List<String> device, String name) {
        List<String> parts =
                device.isEmpty() ? device : device.stream().map(Text::composed).toList();
        Map<String, Series> named = series.computeIfAbsent(new Owner(sheet, parts), key -> new LinkedHashMap<>());
        String composed = Text.composed(name);
        Series found = named.get(composed);
        if (found == null) {
            found = new Series(sheet, parts, composed);
            named.put(composed, found);
        }
        return found;
    }

    public final List<Series> allSeries() {
        return series.values().stream()
                .flatMap(named -> named.values().stream())
                .toList();
    }

    /** Returns the search for further device columns, if this pass makes one. */
    public @Nullable DeviceSearch deviceSearch() {
        return null;
    }

    abstract void row(long line, String time, Stamp stamp);

    /** Takes a value of the current row, with its quality flag or an empty string. */
    public abstract void value(Series series, Cell cell, String quality);
}
