package org.tagformula.cli.internal.replay;

import java.io.PrintWriter;
import java.time.ZoneId;

/** How a replay is printed. */
public enum Format {
    TEXT,
    JSONL,
    CSV;

    /** Returns a printer, which says whose each line is if two replays are compared. */
    public Printer printer(PrintWriter out, boolean explain, ZoneId zone, boolean compared) {
        return switch (this) {
            case TEXT -> new TextPrinter(out, explain, zone);
            case JSONL -> new JsonPrinter(out, explain);
            case CSV -> new CsvPrinter(out, explain, compared);
        };
    }
}
