package org.tagformula.cli.data.internal.cell;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.json.internal.text.Numeral;

/** What a column's heading says of its part in a table. Letter case, punctuation and bracketed remarks do not count. */
public final class Headings {
    public enum Role {
        TIME(
                "time timestamp datetime date ts t tstamp timestring timeutc timestamputc datetimeutc utc epoch unixtime epochms timems timestampms utctime localtime timelocal "
                        + "lastchanged lastupdated createdat sourcetimestamp eventtime datum zeit uhrzeit zeitstempel zeitpunkt datumzeit "
                        + "datumuhrzeit heure horodatage fecha hora fechahora tijd ora"),
        FRACTION("millitm millis milliseconds msec ms"),
        TAG(
                "tag tagname tagpath tagid varname entityid pointname pointid itemid nodeid variable variablename metric metricname field signalname parametername"),
        /** A tag's column beside a value's, but possibly a measurement otherwise. */
        MAYBE_TAG(
                "name sensor sensorid sensorname signal point parameter channel item key topic path series measurename datapoint messstelle messpunkt id tagindex"),
        VALUE("value varvalue val wert messwert valeur valor valore waarde measurevalue tagvalue"),
        /** The value's column beside a tag's, if there is no better. */
        MAYBE_VALUE("state reading v measurement data result"),
        /** Long tables that have a value column for each type. */
        TYPED_VALUE("intvalue floatvalue stringvalue doublevalue boolvalue booleanvalue numericvalue textvalue vvalue"),
        QUALITY(
                "quality qualitycode opcquality dataquality dataintegrity statuscode qualität qualitaet qualité calidad q"),
        VALIDITY("validity valid isvalid good isgood gültigkeit"),
        STATUS("status flag"),
        DEVICE_ID("deviceid assetid stationid siteid machineid equipmentid pumpid meterid turbineid"),
        DEVICE("device devicename asset station site host hostname"),
        /** A device's column, or a tag for its state. */
        MAYBE_DEVICE(
                "pump machine turbine inverter meter equipment location plant well room building anlage maschine pumpe standort"),
        UNIT("unit units uom engunits unitofmeasurement einheit"),
        OTHER("");

        private final String words;

        Role(String words) {
            this.words = words;
        }

        /** Whether its cells may be the names of tags or of devices. */
        public boolean namesSomething() {
            return this == TAG || this == MAYBE_TAG || this == DEVICE_ID || this == DEVICE || this == MAYBE_DEVICE;
        }
    }

    private static final Pattern NOISE = Pattern.compile("(?<=.)(?:\\([^)]*\\)|\\[[^]]*]|,.*)|[^\\p{L}\\d]");
    private static final Pattern ABOUT_TIME = Pattern.compile("(?s).*(?:time|date|stamp|zeit|datum|epoch).*|dt|clock");
    private static final Pattern BETWEEN_WORDS =
            Pattern.compile("(?:\\([^)]*\\)|[^\\p{L}\\d])+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final Map<String, Role> ROLES = new HashMap<>();

    static {
        for (Role role : Role.values()) {
            Arrays.stream(role.words.split(" ", -1)).forEach(word -> ROLES.put(word, role));
        }
    }

    private Headings() {}

    public static String key(String heading) {
        return NOISE.matcher(Text.lower(heading)).replaceAll("");
    }

    public static Role role(String heading) {
        String key = key(heading);
        // OPC UA's JSON nests a status, as in Value/StatusCode/Symbol.
        Role role =
                ROLES.getOrDefault(key, key.matches("(value)?statuscode(symbol|code)?") ? Role.QUALITY : Role.OTHER);
        return role == Role.TIME && Text.lower(heading).contains("fract") ? Role.FRACTION : role;
    }

    /** Returns which of a row's cells are headings of a time, or of the year of a date in parts. */
    public static int[] ofTimes(List<String> cells, DataOptions options) {
        boolean inParts = TimePart.makeADate(cells);
        return IntStream.range(0, cells.size())
                .filter(column -> {
                    String cell = cells.get(column);
                    return (options.timeColumns.stream().anyMatch(cell::equalsIgnoreCase)
                                    && Numeral.parse(cell) == null)
                            || (role(cell) == Role.TIME && !cell.endsWith(":"))
                            || (inParts && TimePart.YEAR.isNamedBy(cell));
                })
                .toArray();
    }

    public static boolean mentionsTime(String heading) {
        return ABOUT_TIME.matcher(Text.lower(heading)).matches();
    }

    /** Returns a heading's words in lower case with spaces between, so that "tankId" ends in "id" and "solenoid" does not. */
    public static String words(String heading) {
        return Text.lower(BETWEEN_WORDS.matcher(heading).replaceAll(" ")).trim();
    }
}
