package org.tagformula.cli.internal.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tagformula.cli.internal.Json;
import org.tagformula.cli.internal.Page;
import org.tagformula.cli.internal.Words;
import org.tagformula.drools.Condition;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;

/** Writes a replay's page as it goes. */
public final class HtmlReport {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final int MOST_EPISODES_EACH = 50_000;
    private static final int MOST_EXPLAINED_EACH = 1_000;
    private static final int MOST_FORMULAE = 50_000;
    private static final int MARKS_PER_CHUNK = 500;

    final Traces traces;
    final WorkedValues worked;

    private final Page page;
    private final Json summary;
    private final Target target;
    private final List<Json> marks = new ArrayList<>();
    private final Views views;

    HtmlReport(Page page, Json heading, Target target, long slice, long span, WorkedValues.Sink sink) {
        this.page = page;
        this.summary = heading.put("mostEpisodes", MOST_EPISODES_EACH);
        this.target = target;
        this.traces = new Traces(target.conditions().tags(), slice, span, cells -> page.data("points", cells));
        this.worked = new WorkedValues(traces, sink);
        this.views = new Views(target, worked);
        page.styles(UPLOT + "dist/uPlot.min.css", "replay/report.css");
        page.markup("replay/report.html");
    }

    /** Takes a happening that its row has counted; an edge is one that began or ended an episode. */
    void add(Happening happening, Tally.Row row, boolean edge) {
        String device = Words.device(happening.device());
        long time = happening.time().toEpochMilli();
        views.add(happening);
        String result = views.resultTrace(happening.device());
        if (result != null) {
            traces.addChange(result, time, happening.value());
        }
        if (!edge || row.episodes > MOST_EPISODES_EACH) {
            return;
        }
        Json mark = new Json().put("subject", row.number).put("device", device).put("time", time);
        if (happening.begins()) {
            mark.put("begins", true);
            NotificationEvent event = happening.notification();
            mark.putUnlessNull("message", event == null ? null : event.message());
            if (row.episodes <= MOST_EXPLAINED_EACH) {
                mark.put("steps", Json.steps(happening.explanation().get()));
            }
        }
        marks.add(mark);
        if (marks.size() == MARKS_PER_CHUNK) {
            page.data("marks", marks);
            marks.clear();
        }
    }

    void finish(Tally tally, FormulaSession session, List<String> warnings) {
        session.formulas(MOST_FORMULAE).forEach(views::add);
        Map<Subject, Condition> conditions = new HashMap<>();
        target.conditions()
                .conditions()
                .forEach(each -> conditions.put(new Subject(Subject.Type.CONDITION, each.name()), each));
        List<Json> subjects = new ArrayList<>();
        for (Tally.Row row : tally.rows()) {
            Json subject = describe(row);
            Condition condition = conditions.get(row.subject);
            if (condition != null) {
                subject.put("severity", condition.severity().label())
                        .put("when", condition.when())
                        .putUnlessNull("clearWhen", condition.clearWhen().orElse(null));
            }
            subjects.add(subject);
        }
        page.data("marks", marks);
        summary.put("traces", traces.finish(session.now().toEpochMilli())).put("slice", traces.slice());
        page.data(
                "summary",
                summary.put("subjects", subjects).put("warnings", warnings).put("load", describe(tally.load)));
    }

    /** Ends a page, once all of its data has been written. */
    public static void end(Page page) {
        page.library(UPLOT + "LICENSE", UPLOT + "dist/uPlot.iife.min.js");
        page.scripts("common.js", "replay/data.js", "replay/chart.js", "replay/page.js", "replay/comparison.js");
    }

    static List<List<String>> describe(OperatorLoad load) {
        return load.figures().stream()
                .map(figure -> List.of(figure.name(), figure.value()))
                .toList();
    }

    private Json describe(Tally.Row row) {
        return new Json()
                .put("type", row.subject.type().label())
                .put("name", row.subject.name())
                .put("count", row.episodes)
                .put("total", row.total())
                .put("longest", row.longest())
                .put("flags", row.flags())
                .put("readsTags", views.readsTags(row.subject))
                .put("views", views.describe(row.subject));
    }
}
