package org.tagformula.cli;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.tagformula.cli.data.Progress;
import org.tagformula.cli.internal.Words;

/** A command's streams: results on {@code out} and all else on {@code err}, both in UTF-8. */
final class Terminal {
    final InputStream in;

    /** Buffered. Unlike other PrintWriters, it throws {@link OutputFailure} when it cannot write, which ends the command. */
    final PrintWriter out;

    final PrintWriter err;
    final Progress progress;

    /** The exit code, where it is known before the results are printed. It stands if their reader leaves early. */
    int verdict;

    /** Standard output is closed or full. */
    static final class OutputFailure extends UncheckedIOException {
        OutputFailure(IOException cause) {
            super(cause);
        }
    }

    Terminal(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
        this.in = in;
        this.err = new PrintWriter(new OutputStreamWriter(err, StandardCharsets.UTF_8), true);
        progress = interactive ? Progress.on(this.err) : Progress.none();
        this.out = new PrintWriter(new BufferedWriter(
                new OutputStreamWriter(new Strict(out, progress), StandardCharsets.UTF_8), 64 << 10));
    }

    /** Puts a line on standard error. */
    void note(String line) {
        progress.clear();
        err.println(Words.plain(line));
    }

    private static final class Strict extends OutputStream {
        private final OutputStream out;
        private final Progress progress;

        Strict(OutputStream out, Progress progress) {
            this.out = out;
            this.progress = progress;
        }

        @Override
        public void write(int oneByte) {
            write(new byte[] {(byte) oneByte}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            try {
                // Both streams may be the same screen.
                progress.clear();
                out.write(bytes, offset, length);
                out.flush();
            } catch (IOException e) {
                throw new OutputFailure(e);
            }
        }
    }
}
