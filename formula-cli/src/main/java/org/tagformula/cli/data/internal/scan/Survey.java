package org.tagformula.cli.data.internal.scan;

import java.util.List;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.time.Stamp;
import org.tagformula.json.internal.text.ValueWords;

/** The first pass, which gathers evidence and converts nothing. */
public final class Survey extends Scan {
    final TimeSurvey times;
    final Quality quality;
    final ValueWords vocabulary;
    private long line;

    public Survey(String file, DataOptions options, List<String> foundDevices) {
        super(file, options, foundDevices);
        times = new TimeSurvey(file);
        quality = new Quality(options);
        vocabulary = new ValueWords(options.nulls, options.notNulls);
    }

    @Override
    void row(long line, String time, Stamp stamp) {
        this.line = line;
        times.add(line, time, stamp);
    }

    @Override
    public void value(Series series, Cell cell, String flag) {
        series.survey(line, cell, vocabulary);
        quality.survey(line, flag);
    }
}
