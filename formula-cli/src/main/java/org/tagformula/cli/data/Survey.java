package org.tagformula.cli.data;

import org.tagformula.json.internal.text.ValueWords;

/** The first pass, which gathers evidence and converts nothing. */
final class Survey extends Scan {
    final TimeSurvey times;
    final Quality quality;
    final ValueWords vocabulary;
    private long line;

    Survey(String file, DataOptions options) {
        super(file, options);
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
    void value(Series series, Cell cell, String flag) {
        series.survey(line, cell, vocabulary);
        quality.survey(line, flag);
    }
}
