package org.tagformula.cli.internal.tune;

import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.cli.internal.Words;
import org.tagformula.cli.internal.replay.Backtest;
import org.tagformula.cli.internal.tune.IncidentRows.Row;
import org.tagformula.cli.internal.tune.WrittenTimes.Written;
import org.tagformula.core.Values;

/** Reads the incidents that a history should have raised. A row that cannot be read is refused, never dropped. */
public final class IncidentFile {
    private static final Pattern DATE_ALONE = Pattern.compile("(?!\\d{9})(?!\\d{5}[.,])(?!.*\\dT\\d)[^:]*");

    private final Path file;
    private final Backtest backtest;
    private final Consumer<String> notes;

    public IncidentFile(Path file, Backtest backtest, Consumer<String> notes) {
        this.file = file;
        this.backtest = backtest;
        this.notes = notes;
    }

    /**
     * Returns those that lie in the history, in order.
     *
     * @param timeOptions the data's {@code --zone} and {@code --date-order}, as given
     */
    public List<Incident> read(Set<String> placeholders, List<String> timeOptions) {
        IncidentColumns columns = IncidentRows.tables(file).stream()
                .map(IncidentColumns::find)
                .flatMap(Optional::stream)
                .findFirst()
                .orElseThrow(() -> problem(0, "found no columns for the start and the end; head them start and end"));
        List<Row> rows =
                columns.rows.stream().filter(row -> isIncident(row, columns)).toList();
        if (rows.isEmpty()) {
            throw problem(0, "has no incident; give each a row with its start and its end");
        }
        List<Written> written = rows.stream()
                .flatMap(row -> Stream.of(
                        new Written(row.line(), columns.start(row)), new Written(row.line(), columns.end(row))))
                .toList();
        Map<Written, Long> instants = WrittenTimes.read(file, columns.startHeading(), written, timeOptions);
        List<Incident> incidents = new ArrayList<>();
        for (Row row : rows) {
            Incident incident = incident(row, columns, instants, columns.device(row, placeholders));
            if (incident.end() < backtest.start() || incident.start() > backtest.end()) {
                warn(
                        row,
                        "left out the incident of " + incident.describe(backtest.zone())
                                + ", which is outside the history");
            } else if (incidents.contains(incident)) {
                warn(row, "left out a repeated incident");
            } else {
                incidents.add(incident);
                warnOfUnknownDevice(row, incident);
            }
        }
        return summarise(incidents, placeholders);
    }

    private boolean isIncident(Row row, IncidentColumns columns) {
        String all = String.join(" ", row.cells()).strip();
        if (all.isEmpty()
                || all.startsWith("#")
                || all.matches("[-:= ]+")
                || row.cells().equals(columns.header.cells())) {
            return false;
        }
        boolean timed = IncidentColumns.mayBeTime(columns.start(row)) || IncidentColumns.mayBeTime(columns.end(row));
        if (!timed) {
            warn(row, "skipped " + Values.toLiteral(all) + ", which has no start and no end");
        }
        return timed;
    }

    private Incident incident(
            Row row, IncidentColumns columns, Map<Written, Long> instants, Map<String, String> device) {
        long start = instant(row, "start", columns.start(row), instants);
        long end = instant(row, "end", columns.end(row), instants);
        ZonedDateTime last = Instant.ofEpochMilli(end).atZone(backtest.zone());
        long dayLater = last.plusDays(1).toInstant().toEpochMilli();
        // A workbook's midnight looks like a date alone, so there the start tells which is meant.
        String telling = columns.end(row).matches("\\d{5}") ? columns.start(row) : columns.end(row);
        if (DATE_ALONE.matcher(telling).matches() && last.toLocalTime().equals(LocalTime.MIDNIGHT)) {
            end = dayLater - 1;
        } else if (end < start && columns.endIsClockOnly(row)) {
            end = dayLater;
        }
        if (end < start) {
            throw problem(
                    row.line(),
                    "the end, " + Words.time(end, backtest.zone()) + ", is before the start, "
                            + Words.time(start, backtest.zone()));
        }
        return new Incident(start, end, device);
    }

    private long instant(Row row, String name, String text, Map<Written, Long> instants) {
        Long instant = instants.get(new Written(row.line(), text));
        if (instant == null) {
            throw problem(
                    row.line(),
                    "the " + name
                            + (text.isEmpty() ? " is missing" : " " + Values.toLiteral(text) + " is no date and time")
                            + "; write it as 2026-03-14 18:00");
        }
        return instant;
    }

    private void warnOfUnknownDevice(Row row, Incident incident) {
        boolean known = incident.device().isEmpty()
                || backtest.target().tags().values().stream()
                        .flatMap(pattern -> backtest.readings().tags().stream().map(pattern::match))
                        .anyMatch(device -> device != null && incident.concerns(device));
        if (!known) {
            warn(row, "the data has no tag of the device " + Words.device(incident.device()));
        }
    }

    private List<Incident> summarise(List<Incident> incidents, Set<String> placeholders) {
        ZoneId zone = backtest.zone();
        if (incidents.isEmpty()) {
            throw problem(
                    0,
                    "no incident lies in the history, from " + Words.time(backtest.start(), zone) + " to "
                            + Words.time(backtest.end(), zone));
        }
        incidents.sort(Comparator.comparingLong(Incident::start));
        long last = incidents.stream().mapToLong(Incident::end).max().orElseThrow();
        notes.accept(file + ": " + Words.count(incidents.size(), "incident") + " from "
                + Words.time(incidents.get(0).start(), zone) + " to " + Words.time(last, zone));
        if (!placeholders.isEmpty()
                && incidents.stream().allMatch(each -> each.device().isEmpty())) {
            notes.accept("note: any device's episode catches an incident, since " + file + " has no column "
                    + Words.some(placeholders));
        }
        return incidents;
    }

    private void warn(Row row, String warning) {
        notes.accept("warning: " + file + ":" + row.line() + ": " + warning);
    }

    private CommandFailure problem(long line, String cause) {
        return new CommandFailure(
                CommandFailure.UNUSABLE, Words.plain(file + (line == 0 ? "" : ":" + line) + ": " + cause));
    }
}
