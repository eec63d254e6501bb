package org.tagformula.cli.data.internal.format;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.DataOptions.InputFormat;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.drools.internal.plan.text.Decoder;

/** Recognises a file's format by its content, and runs that format's reader over it. */
public final class Formats {
    private static final int SAMPLE_CHARACTERS = 256 << 10;
    private static final Pattern JSON_START =
            Pattern.compile("\\{\\s*(\"|'|//|$).*|\\[\\s*([{\\[\\]].*)?|/\\*.*", Pattern.DOTALL);

    private static final Pattern MARKUP_START = Pattern.compile("(?i)<(\\?xml|!doctype|html|table)\\b");

    private Formats() {}

    public static void read(DataFile file, String work, Scan scan) {
        try {
            // The fifth byte opens Parquet's first structure, and tells it from a heading such as PAR1.
            if (file.startsWith('P', 'A', 'R', '1', 0x15)) {
                throw new DataException(file.name + ": is a Parquet file. Convert it to CSV, as with"
                        + " duckdb -c \"COPY (FROM 'in.parquet') TO 'out.csv'\" or pandas' read_parquet and to_csv");
            }
            if (file.startsWith(0xD0, 0xCF, 0x11, 0xE0)) {
                XlsReader.read(file, work, scan);
            } else if (scan.options.inputFormat == InputFormat.XLSX || file.isZip()) {
                XlsxReader.read(file, work, scan);
            } else {
                readText(file, work, scan);
            }
        } catch (IOException | UncheckedIOException e) {
            throw file.failure(e);
        }
    }

    private static void readText(DataFile file, String work, Scan scan) throws IOException {
        if (scan.options.encoding == null && isBinary(file.head(1024))) {
            throw new DataException(file.name + ": is not text. Export it as CSV, JSON, line protocol or XLSX");
        }
        boolean[] western = {false};
        Decoder.Strays strays = (offset, expected, foreign) -> {
            requireWestern(scan, expected, foreign);
            western[0] = true;
        };
        try (InputStream bytes = file.stream(work + " " + Text.quote(new File(file.name).getName()));
                Decoder decoder = new Decoder(bytes, scan.options.encoding, strays)) {
            BufferedReader text = new BufferedReader(decoder);
            String sample = sample(text);
            String first = sample.lines()
                    .map(Text::trim)
                    .filter(line -> !isRemark(line))
                    .findFirst()
                    .orElse("");
            if (sample.isBlank()) {
                throw new DataException(file.name + ": the file is empty");
            }
            InputFormat format = scan.options.inputFormat;
            if (format == null && MARKUP_START.matcher(first).lookingAt()) {
                throw new DataException(
                        file.name + ": is HTML or XML. Open it in a spreadsheet, and save it as XLSX or CSV");
            }
            if (format == InputFormat.JSON
                    || (format == null && JSON_START.matcher(first).matches())) {
                JsonReader.read(text, sample, scan);
            } else if (format == InputFormat.LINE_PROTOCOL
                    || (format == null && LineProtocolReader.recognises(first))) {
                LineProtocolReader.read(text, scan);
            } else {
                CsvRows.read(text, sample, scan);
            }
            scan.report.fact(
                    western[0]
                            ? "Windows-1252 assumed (--encoding)"
                            : decoder.charset().name());
        }
    }

    private static void requireWestern(Scan scan, Charset expected, boolean foreign) {
        if (scan.options.encoding != null || !expected.equals(StandardCharsets.UTF_8)) {
            throw new DataException(
                    scan.file + ": is damaged, or is not " + expected + " text. Name its encoding with --encoding");
        }
        if (foreign) {
            throw new DataException(scan.file + ": the encoding is neither UTF-8, UTF-16 nor, it seems, Windows-1252."
                    + " Name it with --encoding, such as windows-1251, GBK or Shift_JIS");
        }
    }

    /** Whether a line is empty, a comment, a Markdown fence or a statement in an InfluxDB dump. */
    static boolean isRemark(String line) {
        return line.isEmpty()
                || line.startsWith("#")
                || line.startsWith("//")
                || line.startsWith("```")
                || line.startsWith("CREATE DATABASE ");
    }

    private static boolean isBinary(byte[] head) {
        // Non-Latin UTF-16 has small bytes too, but it has its mark.
        boolean marked = head.length > 1 && (head[0] & head[1] & 0xFE) == 0xFE;
        return !marked
                && IntStream.range(0, head.length)
                                        .filter(i -> head[i] > 0 && head[i] < '\t')
                                        .count()
                                * 100
                        > head.length;
    }

    private static String sample(BufferedReader text) throws IOException {
        char[] sample = new char[SAMPLE_CHARACTERS];
        text.mark(sample.length + 1);
        int length = 0;
        while (length < sample.length) {
            int read = text.read(sample, length, sample.length - length);
            if (read < 0) {
                break;
            }
            length += read;
        }
        text.reset();
        return new String(sample, 0, length);
    }
}
