package org.tagformula.cli.data;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that override what the reader would work out by itself. A picocli mixin; a new one overrides nothing. */
public final class DataOptions {
    public enum InputFormat {
        CSV,
        JSON,
        LINE_PROTOCOL,
        XLSX
    }

    public enum LayoutKind {
        WIDE,
        LONG
    }

    public enum Decimal {
        POINT,
        COMMA
    }

    @Option(
            names = "--zone",
            converter = Zone.class,
            paramLabel = "ZONE",
            description =
                    "Zone of times that state none, such as Europe/Berlin or +01:00 (default: the header's, else UTC).")
    public @Nullable ZoneId zone;

    @Option(names = "--date-order", paramLabel = "dmy|mdy|ymd", description = "How to read a date such as 03/04/26.")
    public @Nullable DateOrder dateOrder;

    @Option(
            names = "--time-format",
            paramLabel = "FORMAT",
            description =
                    "s, ms, us or ns since 1970; excel, ticks or filetime; or a pattern such as 'yyyy-DDD HH:mm'.")
    public @Nullable String timeFormat;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark in a number such as 1,234.")
    public @Nullable Decimal decimal;

    @Option(
            names = "--encoding",
            converter = Encoding.class,
            paramLabel = "NAME",
            description = "Text encoding, such as windows-1251.")
    public @Nullable Charset encoding;

    @Option(names = "--input-format", paramLabel = "FORMAT", description = "csv, json, line-protocol or xlsx.")
    public @Nullable InputFormat inputFormat;

    @Option(
            names = "--separator",
            paramLabel = "CHAR",
            converter = Separator.class,
            description = "What separates cells: a character, tab or space.")
    public @Nullable Character separator;

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "The one sheet to read (default: every visible sheet with readings).")
    public @Nullable String sheet;

    @Option(names = "--header-line", paramLabel = "N", description = "The line that names the columns; 0 for none.")
    public @Nullable Integer headerLine;

    @Option(
            names = "--columns",
            paramLabel = "NAME",
            split = ",",
            description = "Names for the columns, from left to right.")
    public List<String> columns = new ArrayList<>();

    @Option(
            names = "--layout",
            paramLabel = "wide|long",
            description = "A column for each tag, or a row for each reading.")
    public @Nullable LayoutKind layout;

    @Option(
            names = "--time-column",
            paramLabel = "COLUMN",
            description =
                    "The time's column, by name or number. Repeat it for date and time of day, or for year, month, day, hour and so on.")
    public List<String> timeColumns = new ArrayList<>();

    @Option(names = "--tag-column", paramLabel = "COLUMN", description = "The column of tag names in a long table.")
    public @Nullable String tagColumn;

    @Option(names = "--value-column", paramLabel = "COLUMN", description = "The column of values in a long table.")
    public @Nullable String valueColumn;

    @Option(
            names = "--device-column",
            paramLabel = "COLUMN",
            description = "A column whose text goes before each tag, as in P1/flow; or none. Repeatable.")
    public List<String> deviceColumns = new ArrayList<>();

    @Option(names = "--quality-column", paramLabel = "COLUMN", description = "The column of quality flags, or none.")
    public @Nullable String qualityColumn;

    @Option(
            names = "--good-quality",
            paramLabel = "FLAG",
            split = ",",
            description = "The flags that mean good. Any other makes the reading null.")
    public List<String> goodQuality = new ArrayList<>();

    @Option(
            names = "--null",
            paramLabel = "TEXT",
            description = "One more text or number that means no value, such as -9999. Repeatable.")
    public List<String> nulls = new ArrayList<>();

    @Option(
            names = "--not-null",
            paramLabel = "TEXT",
            description = "A text such as 'unknown' that is a real value here. Repeatable.")
    public List<String> notNulls = new ArrayList<>();

    @Option(names = "--file-prefix", description = "Put each file's name before its tags, as in pump1/flow.")
    public boolean filePrefix;

    @Option(names = "--sheet-prefix", description = "Put each sheet's name before its tags.")
    public boolean sheetPrefix;

    /** Returns the zone that {@code --zone} gave, or UTC. */
    public ZoneId zone() {
        return zone == null ? ZoneOffset.UTC : zone;
    }

    static final class Zone implements ITypeConverter<ZoneId> {
        @Override
        public ZoneId convert(String text) {
            try {
                return ZoneId.of(ZoneId.getAvailableZoneIds().stream()
                        .filter(text::equalsIgnoreCase)
                        .findAny()
                        .orElse(text));
            } catch (DateTimeException unknown) {
                throw new TypeConversionException("'" + text + "' is no zone such as Europe/Berlin, UTC or +01:00");
            }
        }
    }

    static final class Encoding implements ITypeConverter<Charset> {
        @Override
        public Charset convert(String text) {
            try {
                return Charset.forName(text);
            } catch (IllegalArgumentException unknown) {
                throw new TypeConversionException(
                        "'" + text + "' is no encoding such as UTF-8, windows-1251 or Shift_JIS");
            }
        }
    }

    static final class Separator implements ITypeConverter<Character> {
        @Override
        public Character convert(String text) {
            return switch (text.toLowerCase(Locale.ROOT)) {
                case "tab", "\\t" -> '\t';
                case "space" -> ' ';
                case "comma" -> ',';
                case "semicolon" -> ';';
                default -> {
                    if (text.length() != 1 || "\"\r\n".contains(text)) {
                        throw new TypeConversionException("expected one character other than a quote, tab or space");
                    }
                    yield text.charAt(0);
                }
            };
        }
    }
}
