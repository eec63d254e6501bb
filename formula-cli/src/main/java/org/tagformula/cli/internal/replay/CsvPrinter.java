package org.tagformula.cli.internal.replay;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Words;
import org.tagformula.core.Values;
import org.tagformula.drools.NotificationEvent;

/** One row a happening, with no cell that a spreadsheet would run. */
final class CsvPrinter implements Printer {
    /** A spreadsheet set to another separator starts a new cell after it, whatever the quotes say. */
    private static final Pattern FORMULA_START = Pattern.compile("(^|[;\\t\\r\\n])(?=[\\s\"]{0,255}[=+\\-@＝＋－＠])");

    private final PrintWriter out;
    private final CsvWriter csv;
    private final boolean explain;
    private final boolean compared;

    CsvPrinter(PrintWriter out, boolean explain, boolean compared) {
        this.out = out;
        this.compared = compared;
        this.csv = CsvWriter.builder().bufferSize(0).build(out);
        this.explain = explain;
    }

    @Override
    public void begin() {
        write(List.of("time", "event", "name", "device", "value", "severity", "message", "id"), "only", "explanation");
    }

    @Override
    public void print(Happening happening, @Nullable String only) {
        NotificationEvent event = happening.notification();
        Object value = happening.value();
        write(
                List.of(
                        happening.time().toString(),
                        happening.verb(),
                        text(happening.subject().name()),
                        text(Words.device(happening.device())),
                        value instanceof Double number && Double.isFinite(number) ? Values.toText(number) : text(value),
                        event == null ? "" : event.severity().label(),
                        text(event == null ? happening.error() : event.message()),
                        event == null ? "" : event.notificationId()),
                text(only),
                explain && happening.isExplained()
                        ? text(happening.explanation().get())
                        : "");
    }

    @Override
    public void end(Tally tally) {
        out.flush();
    }

    private void write(List<String> cells, String only, String explanation) {
        List<String> row = new ArrayList<>(cells);
        if (compared) {
            row.add(only);
        }
        if (explain) {
            row.add(explanation);
        }
        csv.writeRecord(row);
    }

    private static String text(@Nullable Object value) {
        return value == null ? "" : FORMULA_START.matcher(value.toString()).replaceAll("$1'");
    }
}
