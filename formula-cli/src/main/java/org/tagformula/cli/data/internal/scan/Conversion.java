package org.tagformula.cli.data.internal.scan;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.time.Stamp;
import org.tagformula.core.ValueType;
import org.tagformula.json.internal.text.DecimalMark;

/** The second pass, which settles what the survey left open and turns cells into readings. */
public final class Conversion extends Scan {
    private final Survey survey;
    private final Sink sink;
    private final TimeResolver times;
    private final DeviceSearch devices;
    private boolean commas;
    private long line;
    private boolean timed;
    private long readings;

    /** Takes readings in the order of the file. */
    public interface Sink {
        void add(long time, int tagIndex, @Nullable Object value);
    }

    public Conversion(Survey survey, Function<String, @Nullable ValueType> declaredTypes, Sink sink) {
        super(survey);
        this.survey = survey;
        this.sink = sink;
        times = new TimeResolver(this, survey.times, survey.statedOrder);
        devices = new DeviceSearch(this, survey.vocabulary);
        survey.quality.decide(this);
        boolean points = false;
        List<Series> all = allSeries();
        for (Series series : all) {
            series.decideType(declaredTypes.apply(series.tag), report);
            points |= series.shows(DecimalMark.POINT);
            commas |= series.shows(DecimalMark.COMMA);
        }
        DecimalMark ofFile = points == commas ? null : points ? DecimalMark.POINT : DecimalMark.COMMA;
        for (Series series : all) {
            series.decideMark(this, ofFile, survey.separator == ';');
        }
    }

    @Override
    void row(long line, String time, Stamp stamp) {
        this.line = line;
        devices.startRow();
        timed = times.set(line, time, stamp);
    }

    @Override
    public void value(Series series, Cell cell, String flag) {
        if (!timed) {
            return;
        }
        Object value = null;
        if (survey.quality.isBad(flag)) {
            report.count(line, "read", "value", "of bad quality as null");
        } else {
            value = series.read(line, cell, survey.vocabulary, report);
        }
        readings++;
        long time = times.instantOf(series);
        series.times.accept(time);
        devices.value(series, time, value);
        sink.add(time, series.tagIndex, value);
    }

    @Override
    public DeviceSearch deviceSearch() {
        return devices;
    }

    /** Returns the file's part of the summary, or throws if the file gave nothing. */
    public List<String> finish() {
        if (readings == 0) {
            String cause = report.firstRejection();
            throw new DataException(
                    file + ": no readings: " + (cause == null ? "no row has both a time and a value" : cause));
        }
        if (commas) {
            report.fact("decimal comma");
        }
        return report.lines(file);
    }
}
