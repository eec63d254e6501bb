package org.tagformula.cli.data;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tagformula.cli.data.DataOptions.Format;

/** Recognises a file's format by its content, and runs that format's reader over it. */
final class Formats {
    private static final int SAMPLE_CHARACTERS = 256 << 10;
    private static final Pattern JSON_START =
            Pattern.compile("\\{\\s*(\"|'|//|$).*|\\[\\s*([{\\[\\]].*)?|/\\*.*", Pattern.DOTALL);

    private Formats() {}

    static void read(DataFile file, String work, Scan scan) {
        try {
            if (file.startsWith(0xD0, 0xCF, 0x11, 0xE0)) {
                throw new DataException(file.name
                        + ": is an old or password-protected Excel workbook. Save it as plain XLSX or as CSV");
            }
            if (scan.options.format == Format.XLSX || file.isZip()) {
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
        try (Decoder decoder = new Decoder(file, work + " " + Text.quote(new File(file.name).getName()), scan)) {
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
            Format format = scan.options.format;
            if (format == Format.JSON
                    || (format == null && JSON_START.matcher(first).matches())) {
                JsonReader.read(text, sample, scan);
            } else if (format == Format.LINE_PROTOCOL || (format == null && LineProtocolReader.recognises(first))) {
                LineProtocolReader.read(text, scan);
            } else {
                CsvRows.read(text, sample, scan);
            }
            scan.report.fact(decoder.encoding());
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
