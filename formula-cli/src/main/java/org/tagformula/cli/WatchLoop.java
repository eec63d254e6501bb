package org.tagformula.cli;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.cli.internal.Page;
import org.tagformula.cli.internal.watch.PageServer;
import org.tagformula.cli.internal.watch.RuleEdits;
import org.tagformula.core.FormulaException;

/** Draws a page again after each saved edit, and serves it or the edit's error. */
record WatchLoop(Terminal terminal, Drawing drawing, WarmUp warmUp) {
    interface Drawing {
        /** Builds the rules as they are now, and writes their page. */
        Page drawTo(StringWriter text) throws IOException;
    }

    interface WarmUp {
        void run() throws IOException;
    }

    /** Runs until the process is ended or the thread interrupted. */
    void run(List<Path> rules, int port) throws IOException {
        RuleEdits edits = new RuleEdits(rules, BacktestOptions::isRuleFile);
        try (PageServer server = new PageServer(port)) {
            try {
                draw(server);
                warmUp.run();
            } catch (CommandFailure e) {
                // An edit can mend rules that are rejected, but not the data or the command line.
                if (e.exitCode != CommandFailure.REJECTED) {
                    throw e;
                }
                showProblem(e, server);
            }
            terminal.out.println(server.url());
            terminal.out.flush();
            terminal.note("Open that page. It follows each saved edit of the rules, until Ctrl-C.");
            while (true) {
                edits.await();
                try {
                    long start = System.nanoTime();
                    draw(server);
                    terminal.note("redrawn in " + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start) + " ms");
                } catch (CommandFailure | FormulaException | DataException | IOException | UncheckedIOException e) {
                    showProblem(e, server);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void draw(PageServer server) throws IOException {
        StringWriter text = new StringWriter();
        server.show(drawing.drawTo(text), text);
    }

    private void showProblem(Exception problem, PageServer server) {
        server.showProblem(String.valueOf(problem.getMessage()));
        terminal.err.println(problem.getMessage());
    }
}
