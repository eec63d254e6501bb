package org.tagformula.cli.data.internal.format;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Scan;

/** Reads InfluxDB line protocol: {@code measurement,key=value field=1.5,other="text" 1773482400000000000}. */
final class LineProtocolReader {
    private static final Pattern LINE = Pattern.compile("[^ ,;\\t\"=]+(?:,[^ ,=]+=[^ ,]*)*+ +[^ ,=]+=\\S.*");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?");

    private final String line;
    private int at;

    private LineProtocolReader(String line) {
        this.line = line;
    }

    static boolean recognises(String line) {
        return LINE.matcher(line.replaceAll("\\\\.", "_")).matches()
                && line.matches(".*=(?:\".*\"|[-+.\\w]+)(?: +\\d+)?");
    }

    static void read(BufferedReader text, Scan scan) throws IOException {
        scan.report.fact("InfluxDB line protocol");
        long number = 0;
        for (String raw = text.readLine(); raw != null; raw = text.readLine()) {
            number++;
            String line = Text.trim(raw);
            if (!Formats.isRemark(line)) {
                new LineProtocolReader(line).point(number, scan);
            }
        }
    }

    private void point(long number, Scan scan) {
        List<String> device = new ArrayList<>(List.of(until(", ")));
        Map<String, String> keys = new TreeMap<>();
        while (skip(',')) {
            String key = until("=, ");
            keys.put(key, skip('=') ? until(", ") : "");
        }
        device.addAll(keys.values());
        while (line.startsWith(" ", at)) {
            at++;
        }
        Map<String, Cell> fields = new LinkedHashMap<>();
        do {
            String name = until("=, ");
            Cell value = skip('=') ? value() : null;
            if (value == null || name.isEmpty()) {
                scan.report.reject(number, "of invalid line protocol", line);
                return;
            }
            fields.put(name, value);
        } while (skip(','));
        if (scan.startRow(number, line.substring(at).trim())) {
            fields.forEach((name, value) -> scan.value(scan.series(device, name), value, ""));
        } else {
            scan.report.reject(number, "with no readable time", line);
        }
    }

    private @Nullable Cell value() {
        if (skip('"')) {
            String text = until("\"");
            return skip('"') ? new Cell(text, Cell.Kind.STRING) : null;
        }
        String text = until(", ");
        if (text.equalsIgnoreCase("t") || text.equalsIgnoreCase("f")) {
            return Cell.untyped(Boolean.toString(text.equalsIgnoreCase("t")));
        }
        String number = text.endsWith("i") || text.endsWith("u") ? text.substring(0, text.length() - 1) : text;
        return NUMBER.matcher(number).matches() ? new Cell(number, Cell.Kind.NUMBER) : Cell.untyped(text);
    }

    private String until(String stops) {
        StringBuilder text = new StringBuilder();
        while (at < line.length() && stops.indexOf(line.charAt(at)) < 0) {
            if (line.charAt(at) == '\\' && at + 1 < line.length() && ",= \"\\".indexOf(line.charAt(at + 1)) >= 0) {
                at++;
            }
            text.append(line.charAt(at++));
        }
        return text.toString();
    }

    private boolean skip(char expected) {
        boolean there = at < line.length() && line.charAt(at) == expected;
        at += there ? 1 : 0;
        return there;
    }
}
