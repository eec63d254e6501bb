package org.tagformula.drools.internal.plan.text;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.tagformula.core.Diagnostic;

/** Builds {@link YamlNode}s from the parser's events, which alone show the tags and comments that lose users' text. */
public final class YamlReader {
    private static final int DEEPEST = 30;
    private static final Pattern COMMENTED_TEMPLATE = Pattern.compile("(?m)^ *(#\\{).*: ");

    private final SourceFile file;
    private final List<Diagnostic> problems;
    private final Iterator<Event> events;
    private final Map<Anchor, YamlNode> anchors = new HashMap<>();
    private final BitSet insideScalars = new BitSet();
    /** The parser counts code points; these pair the last count seen with its offset. */
    private int codePoints;

    private int offset;

    private YamlReader(SourceFile file, List<Diagnostic> problems) {
        this.file = file;
        this.problems = problems;
        LoadSettings settings =
                LoadSettings.builder().setCodePointLimit(Integer.MAX_VALUE).build();
        this.events = new Parse(settings).parseString(file.text()).iterator();
    }

    /** Returns the root of each document, or none if the text is not YAML. */
    public static List<YamlNode> read(SourceFile file, List<Diagnostic> problems) {
        YamlReader reader = new YamlReader(file, problems);
        try {
            return reader.documents();
        } catch (MarkedYamlEngineException e) {
            problems.add(YamlAdvice.syntaxError(file, reader.offset(e.getProblemMark()), e.getProblem()));
        } catch (ReaderException e) {
            int at = file.text().indexOf(e.getCodePoint());
            problems.add(file.error(
                    at, at + 1, "YAML does not allow the character U+%04X".formatted(e.getCodePoint()), "remove it"));
        } catch (YamlEngineException | IllegalArgumentException e) {
            problems.add(
                    file.text().startsWith("{*", reader.offset - 1)
                            ? YamlAdvice.syntaxError(file, reader.offset, String.valueOf(e.getMessage()))
                            : file.error(
                                    reader.offset, reader.offset, "this is not valid YAML: " + e.getMessage(), null));
        }
        return List.of();
    }

    private List<YamlNode> documents() {
        List<YamlNode> roots = new ArrayList<>();
        int earlier = problems.size();
        while (events.hasNext()) {
            if (events.next() instanceof DocumentStartEvent) {
                roots.add(node(events.next(), 0));
            }
        }
        for (Matcher line = COMMENTED_TEMPLATE.matcher(file.text()); line.find(); ) {
            if (!insideScalars.get(line.start(1))) {
                problems.add(file.error(
                        line.start(1), line.end(1), "YAML reads this line as a comment", "put the key in quotes"));
            }
        }
        return problems.size() == earlier ? roots : List.of();
    }

    private YamlNode node(Event event, int depth) {
        int start = offset(event.getStartMark());
        if (depth > DEEPEST) {
            throw new YamlEngineException("it nests deeper than " + DEEPEST);
        }
        if (event instanceof AliasEvent alias) {
            YamlNode target = anchors.get(alias.getAlias());
            if (target == null) {
                throw new YamlEngineException("*" + alias.getAlias() + " names no anchor before it");
            }
            return target;
        }
        YamlNode node = event instanceof ScalarEvent scalar ? scalar(scalar, start) : collection(event, start, depth);
        ((NodeEvent) event).getAnchor().ifPresent(anchor -> anchors.put(anchor, node));
        return node;
    }

    private YamlNode scalar(ScalarEvent event, int start) {
        int end = offset(event.getEndMark());
        insideScalars.set(start, end);
        if (event.getTag().isPresent()) {
            problems.add(YamlAdvice.leadingMark(file, file.text().indexOf('!', start)));
        }
        Located place = new Located(event.getValue(), file, start, end);
        if (event.isLiteral() || event.isFolded()) {
            place = new Located(event.getValue().stripTrailing(), file, Math.min(end, file.lineEnd(start) + 1), end);
        } else if (!event.isPlain()) {
            place = new Located(event.getValue(), file, start + 1, end - 1);
        }
        return new YamlNode(event.isPlain() ? YamlNode.Kind.PLAIN : YamlNode.Kind.QUOTED, place, List.of(), problems);
    }

    private YamlNode collection(Event event, int start, int depth) {
        List<YamlNode> children = new ArrayList<>();
        for (Event next = events.next(); !(next instanceof CollectionEndEvent); next = events.next()) {
            children.add(node(next, depth + 1));
        }
        YamlNode.Kind kind = event instanceof MappingStartEvent ? YamlNode.Kind.MAP : YamlNode.Kind.LIST;
        return new YamlNode(kind, new Located("", file, start, start), children, problems);
    }

    private int offset(Optional<Mark> mark) {
        int index = mark.map(Mark::getIndex).orElse(codePoints);
        offset = file.text().offsetByCodePoints(offset, index - codePoints);
        codePoints = index;
        return offset;
    }
}
