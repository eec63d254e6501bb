package org.tagformula.cli.data.internal.scan;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.data.internal.cell.BracedStatus;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.internal.Words;
import org.tagformula.json.internal.text.QualityFlags;

/** Tells good quality flags from bad. Words speak for themselves; what a code means depends on the file's others. */
public final class Quality {
    public static final String GOOD = "good";
    public static final String BAD = "bad";

    private static final Pattern BRACKETED = Pattern.compile("^[{\\[(] *(.*?) *[}\\])]$");
    private static final int MAX_FLAGS = 1000;
    private static final long UA_UNCERTAIN = 0x4000_0000L;

    private final List<String> given;
    private final Map<String, Long> firstLines = new LinkedHashMap<>();
    private final Map<String, Boolean> verdicts = new HashMap<>();
    private boolean classic;

    Quality(DataOptions options) {
        given = options.goodQuality;
    }

    public static boolean isWord(String flag) {
        String word = plain(flag);
        return QualityFlags.isBadWord(word) || QualityFlags.isUsableWord(word);
    }

    /** Whether a flag is a status in braces and nothing else. */
    public static boolean isBraced(String flag) {
        return flag.startsWith("{") && isWord(flag);
    }

    /** Returns a flag's word in lower case, with no brackets around it. */
    private static String plain(String flag) {
        BracedStatus status = BracedStatus.parse(flag);
        if (status != null && status.value().isEmpty()) {
            return status.bad() ? BAD : GOOD;
        }
        return BRACKETED.matcher(Text.lower(flag)).replaceFirst("$1");
    }

    public static boolean isUsualClassicCode(String flag) {
        return flag.matches("0|64|68|192|216") || QualityFlags.isClassicBad(flag);
    }

    void survey(long line, String flag) {
        if (!flag.isEmpty() && firstLines.size() < MAX_FLAGS && !firstLines.containsKey(flag)) {
            firstLines.put(flag, line);
        }
    }

    void decide(Scan scan) {
        if (!given.isEmpty()) {
            return;
        }
        Set<Long> codes = new TreeSet<>();
        long line = 0;
        for (Map.Entry<String, Long> flag : firstLines.entrySet()) {
            Long code = QualityFlags.code(flag.getKey());
            if (code != null) {
                codes.add(code);
                line = flag.getValue();
            } else if (!isWord(flag.getKey()) && !plain(flag.getKey()).isEmpty()) {
                scan.report.note(
                        "warning: took the unknown quality " + Text.quote(flag.getKey()) + " as good (--good-quality)");
            }
        }
        classic = codes.stream().anyMatch(code -> code >= 192 && code < 256);
        if (classic) {
            scan.report.fact("OPC quality codes");
            codes.stream()
                    .filter(code -> code >= 256 && code < UA_UNCERTAIN && !judge(code.toString()))
                    .findFirst()
                    .ifPresent(code -> scan.report.note(
                            "warning: took the quality " + code + " as good, by its low byte (--good-quality)"));
        } else if (codes.stream().anyMatch(code -> code >= UA_UNCERTAIN)) {
            scan.report.fact("OPC UA or PI status codes");
        } else if (codes.size() == 1
                && !QualityFlags.isClassicBad(codes.iterator().next().toString())) {
            scan.report.note("took the only quality code, " + codes.iterator().next() + ", as good (--good-quality)");
        } else if (!codes.isEmpty()) {
            throw DataException.at(
                    scan.file,
                    line,
                    "the quality is ambiguous, with " + Words.count(codes.size(), "code") + " ("
                            + Text.list(codes.stream().map(String::valueOf).toList())
                            + "): systems differ on which is good. Name the good ones with --good-quality, or ignore them with --quality-column none");
        }
    }

    boolean isBad(String flag) {
        if (flag.isEmpty()) {
            return false;
        }
        return verdicts.size() < MAX_FLAGS ? verdicts.computeIfAbsent(flag, this::judge) : judge(flag);
    }

    private boolean judge(String flag) {
        if (!given.isEmpty()) {
            return given.stream().noneMatch(flag::equalsIgnoreCase);
        }
        Long code = QualityFlags.code(flag);
        if (code == null) {
            return QualityFlags.isBadWord(plain(flag));
        }
        // A classic code's high byte is the vendor's own; the top two bits of the low byte are clear when it is bad.
        return QualityFlags.isUaBad(code) || (classic && code < UA_UNCERTAIN && (code & 0xC0) == 0);
    }
}
