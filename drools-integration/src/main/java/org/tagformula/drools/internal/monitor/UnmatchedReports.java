package org.tagformula.drools.internal.monitor;

import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.drools.SessionTag.Reader;
import org.tagformula.drools.UnmatchedTagReport;
import org.tagformula.drools.internal.monitor.UnmatchedSearch.Finding;
import org.tagformula.drools.internal.plan.TagReaders;
import org.tagformula.drools.internal.plan.devices.NearNames;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/**
 * Makes reports of what searches have gone on finding for a while. Each finding has its own wait, which gives the same
 * grace to a start, an edit and an entry's first device.
 */
public final class UnmatchedReports {
    /** How many names are compared at one time, for all needed tags together, and again for all optional ones. */
    private static final int MOST_COMPARED = 200_000;

    /** What makes a report the same one from one search to the next. */
    public record Key(Reader reader, String tag) {
        public static Key of(UnmatchedTagReport report) {
            return new Key(report.reader(), report.tag());
        }
    }

    private static final class Suspect {
        final long since;
        Finding finding;
        List<String> nearest = List.of();
        boolean needsNames = true;
        boolean hasCompleteDevice;

        Suspect(long since, Finding finding) {
            this.since = since;
            this.finding = finding;
        }
    }

    private final long wait;
    private final Random random = new Random(0);
    private Map<Key, Suspect> suspects = new LinkedHashMap<>();
    private Predicate<String> isNamed = tag -> false;

    public UnmatchedReports(long waitMillis) {
        this.wait = waitMillis;
    }

    /** Takes the findings of a finished search, and forgets any others. */
    public void update(UnmatchedSearch search, long now) {
        Map<Key, Finding> found = new LinkedHashMap<>();
        for (Finding finding : search.findings()) {
            for (Reader reader : TagReaders.behind(finding.entry)) {
                found.merge(new Key(reader, finding.spelling), finding, UnmatchedReports::worse);
            }
        }
        isNamed = search::isNamed;
        Map<Key, Suspect> before = suspects;
        suspects = new LinkedHashMap<>();
        found.forEach((key, finding) -> {
            Suspect suspect = before.getOrDefault(key, new Suspect(now, finding));
            // The name that was meant may have arrived since.
            suspect.needsNames |= isTotal(finding) ? suspect.nearest.isEmpty() : isTotal(suspect.finding);
            // An optional tag is reported only while its near name is there, and no formula reads that.
            suspect.needsNames |= finding.optional || suspect.finding.optional;
            suspect.hasCompleteDevice = search.hasCompleteDevice(finding.entry);
            suspect.finding = finding;
            suspects.put(key, suspect);
        });
    }

    private static Finding worse(Finding one, Finding other) {
        if (one.optional != other.optional) {
            return one.optional ? other : one;
        }
        return isTotal(one) ? one : other;
    }

    /** Returns whether a finding's wait has ended, and it is yet to be made a report. */
    public boolean hasNews(long now) {
        return due(now).anyMatch(entry -> entry.getValue().needsNames);
    }

    /** Returns the reports, serious ones first. */
    public List<UnmatchedTagReport> at(long now, Supplier<List<String>> arrived) {
        List<Suspect> unnamed = due(now).map(Map.Entry::getValue)
                .filter(suspect -> suspect.needsNames)
                .toList();
        List<String> names = unnamed.isEmpty() ? List.of() : arrived.get();
        nameNeeded(unnamed.stream().filter(each -> !each.finding.optional).toList(), names);
        nameOptional(unnamed.stream().filter(each -> each.finding.optional).toList(), names);
        unnamed.forEach(suspect -> suspect.needsNames = false);
        return due(now).filter(entry -> isWorthTelling(entry.getValue()))
                .map(entry -> report(entry.getKey().reader(), entry.getValue()))
                .sorted(Comparator.comparing(report -> !report.serious()))
                .toList();
    }

    private void nameNeeded(List<Suspect> needed, List<String> names) {
        for (Suspect suspect : needed) {
            suspect.nearest = nearest(suspect.finding, sample(names, MOST_COMPARED / needed.size()));
        }
    }

    private void nameOptional(List<Suspect> optional, List<String> names) {
        // The names found before are tried again, or a report would come and go with the sample.
        Set<String> found =
                optional.stream().flatMap(each -> each.nearest.stream()).collect(Collectors.toSet());
        Set<String> stillThere =
                found.isEmpty() ? found : names.stream().filter(found::contains).collect(Collectors.toSet());
        for (Suspect suspect : optional) {
            Stream<String> tried = Stream.concat(
                    suspect.nearest.stream().filter(stillThere::contains),
                    sample(names, MOST_COMPARED / optional.size()));
            suspect.nearest = NearNames.closeTo(suspect.finding.spelling, tried.filter(isNamed.negate()));
        }
    }

    private static boolean isWorthTelling(Suspect suspect) {
        return !suspect.finding.optional || suspect.finding.devices == 0 || !suspect.nearest.isEmpty();
    }

    private Stream<Map.Entry<Key, Suspect>> due(long now) {
        return suspects.entrySet().stream().filter(entry -> now - entry.getValue().since >= wait);
    }

    /** It picks at random, since every tenth name could be the same tag of each device. */
    private Stream<String> sample(List<String> names, int most) {
        return names.size() <= most
                ? names.stream()
                : random.ints(most, 0, names.size()).mapToObj(names::get);
    }

    private static List<String> nearest(Finding finding, Stream<String> names) {
        String wanted = isTotal(finding) ? finding.spelling : finding.examples.get(0);
        TagPattern pattern = TagPattern.isValid(finding.spelling)
                ? TagPattern.parse(finding.spelling)
                : TagPattern.literal(finding.spelling);
        // The same tag of another device is near in spelling, but is not what was meant.
        return NearNames.of(
                wanted,
                names.filter(name ->
                        pattern.match(name) == null || finding.examples.stream().anyMatch(name::equalsIgnoreCase)));
    }

    private static boolean isTotal(Finding finding) {
        return finding.lacking == finding.devices;
    }

    private static UnmatchedTagReport report(Reader reader, Suspect suspect) {
        Finding finding = suspect.finding;
        boolean eachLacksOne = !isTotal(finding) && !finding.optional && !suspect.hasCompleteDevice;
        boolean mayBeExpected = (finding.optional || finding.mayBeRetired) && suspect.nearest.isEmpty();
        boolean serious = (isTotal(finding) || eachLacksOne)
                && finding.readToRaise
                && !finding.spelling.startsWith(TagPattern.HEALTH)
                && !mayBeExpected;
        String extent = eachLacksOne ? "; no device has all of its tags" : "";
        String advice = suspect.nearest.isEmpty() ? "" : "; the nearest that arrived: " + quoted(suspect.nearest);
        return new UnmatchedTagReport(
                reader,
                finding.spelling,
                finding.devices,
                finding.lacking,
                List.copyOf(finding.examples),
                suspect.nearest,
                serious,
                Instant.ofEpochMilli(suspect.since),
                describe(reader) + " " + describe(finding) + extent + advice);
    }

    public static String describe(Reader reader) {
        return reader.kind().name().toLowerCase(Locale.ROOT) + " " + Excerpts.quoted(reader.name());
    }

    private static String describe(Finding finding) {
        String tag = Excerpts.quoted(finding.spelling);
        if (finding.devices == 0) {
            return "matches no device: no tag fits " + tag;
        }
        boolean sameForAll = isTotal(finding) && finding.examples.equals(List.of(finding.spelling));
        return "reads " + tag + ", which has never arrived"
                + (sameForAll
                        ? ""
                        : " for " + finding.lacking + " of " + finding.devices + " devices, as in "
                                + quoted(finding.examples));
    }

    private static String quoted(List<String> names) {
        return names.stream().map(Excerpts::quoted).collect(Collectors.joining(", "));
    }
}
