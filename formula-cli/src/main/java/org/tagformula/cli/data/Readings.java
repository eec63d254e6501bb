package org.tagformula.cli.data;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.internal.format.DataFile;
import org.tagformula.cli.data.internal.format.Formats;
import org.tagformula.cli.data.internal.merge.Sorter;
import org.tagformula.cli.data.internal.merge.Sorter.Reading;
import org.tagformula.cli.data.internal.merge.Stock;
import org.tagformula.cli.data.internal.merge.TagNames;
import org.tagformula.cli.data.internal.scan.Conversion;
import org.tagformula.cli.data.internal.scan.Survey;
import org.tagformula.core.ValueType;

/** The readings of some data files, merged by time. Of two readings of a tag at one instant, the later row wins. */
public final class Readings implements Iterable<Moment>, AutoCloseable {
    private static final int PROGRESS_EVERY = 4096;
    private static final Comparator<Reading> BY_TAG = Comparator.comparingInt(Reading::tag);

    private final Sorter sorter;
    private final List<String> tagByIndex;
    private final Progress progress;
    private final Stock stock;
    private final List<String> summary;

    private Readings(Sorter sorter, List<String> tagByIndex, Stock stock, List<String> summary, Progress progress) {
        this.sorter = sorter;
        this.tagByIndex = tagByIndex;
        this.stock = stock;
        this.summary = summary;
        this.progress = progress;
    }

    /**
     * Reads the files to their ends, so that any fault in them comes up here. There is at least one reading.
     *
     * @param files paths, or {@code -} for standard input
     * @param declaredTypes gives a tag's declared type, or null to go by its values
     * @throws DataException if a file is unreadable, empty or ambiguous
     */
    public static Readings open(
            List<String> files,
            DataOptions options,
            Function<String, @Nullable ValueType> declaredTypes,
            InputStream standardInput,
            Progress progress) {
        if (files.isEmpty() || Collections.frequency(files, "-") > 1) {
            throw new DataException("give at least one data file, and - for standard input at most once");
        }
        List<DataFile> opened = new ArrayList<>();
        try {
            files.forEach(name -> opened.add(DataFile.open(name, standardInput, progress)));
            List<String> devices = new ArrayList<>();
            Readings readings = null;
            while (readings == null) {
                readings = read(opened, options, declaredTypes, devices, progress);
            }
            return readings;
        } finally {
            opened.forEach(DataFile::close);
            progress.clear();
        }
    }

    /** Returns null if it has added a column to those that tell devices apart, so that the files must be read again. */
    private static @Nullable Readings read(
            List<DataFile> files,
            DataOptions options,
            Function<String, @Nullable ValueType> declaredTypes,
            List<String> devices,
            Progress progress) {
        List<Survey> surveys = new ArrayList<>();
        for (DataFile file : files) {
            Survey survey = new Survey(file.name, options, devices);
            Formats.read(file, "Surveying", survey);
            surveys.add(survey);
        }
        List<String> tags = TagNames.assign(surveys, options);
        List<String> summary = new ArrayList<>();
        Sorter sorter = new Sorter();
        try {
            for (int i = 0; i < files.size(); i++) {
                Conversion conversion = new Conversion(surveys.get(i), declaredTypes, sorter::add);
                Formats.read(files.get(i), "Reading", conversion);
                String device = conversion.deviceSearch().finish();
                if (device != null && !devices.contains(device)) {
                    devices.add(device);
                    sorter.close();
                    return null;
                }
                summary.addAll(conversion.finish());
            }
            Stock stock = new Stock(tags, sorter.sorted());
            summary.addAll(stock.summary(surveys.stream()
                    .flatMap(survey -> survey.allSeries().stream())
                    .toList()));
            return new Readings(sorter, tags, stock, summary, progress);
        } catch (RuntimeException e) {
            sorter.close();
            throw e;
        }
    }

    /** Returns the tags that have a reading, in order of name. */
    public Set<String> tags() {
        return Collections.unmodifiableSet(stock.tags);
    }

    /** Returns the first reading's time, in milliseconds since 1970. */
    public long firstTime() {
        return stock.firstTime;
    }

    /** Returns the last reading's time, in milliseconds since 1970. */
    public long lastTime() {
        return stock.lastTime;
    }

    /** Returns the lines for standard error that say what was understood and what was left out. */
    public List<String> summary() {
        return Collections.unmodifiableList(summary);
    }

    /** Starts from the first instant, each time it is called, and shows no progress. */
    @Override
    public Iterator<Moment> iterator() {
        return new Moments("", Progress.none());
    }

    /** Returns the instants, with progress shown under a label such as "Replaying" as they are taken. */
    public Iterable<Moment> withProgress(String work) {
        return () -> new Moments(work, progress);
    }

    @Override
    public void close() {
        progress.clear();
        sorter.close();
    }

    private final class Moments implements Iterator<Moment> {
        private final Iterator<Reading> readings = sorter.sorted();
        private final List<Reading> instant = new ArrayList<>();
        private final String work;
        private final Progress shown;
        private @Nullable Reading ahead = readings.next();
        private long taken;

        Moments(String work, Progress shown) {
            this.work = work;
            this.shown = shown;
        }

        @Override
        public boolean hasNext() {
            if (ahead == null) {
                shown.clear();
            }
            return ahead != null;
        }

        @Override
        public Moment next() {
            if (ahead == null) {
                throw new NoSuchElementException();
            }
            long time = ahead.time();
            instant.clear();
            while (ahead != null && ahead.time() == time) {
                instant.add(ahead);
                ahead = readings.hasNext() ? readings.next() : null;
                if (++taken % PROGRESS_EVERY == 0) {
                    shown.update(work, taken, stock.total);
                }
            }
            instant.sort(BY_TAG);
            Map<String, @Nullable Object> values = new LinkedHashMap<>();
            for (Reading reading : instant) {
                values.put(tagByIndex.get(reading.tag()), reading.value());
            }
            return new Moment(time, values);
        }
    }
}
