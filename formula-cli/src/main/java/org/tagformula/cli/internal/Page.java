package org.tagformula.cli.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Writes one self-contained HTML page. Users' text reaches it only as JSON, never as markup. */
public final class Page {
    private final Writer out;

    /** Writes the head that all pages have. Resources are named from this package. */
    public Page(Writer out) {
        this.out = out;
        markup("head.html");
        styles("page.css");
    }

    public void markup(String resource) {
        write(text(resource));
    }

    public void styles(String... resources) {
        write("<style>\n" + text(resources) + "</style>\n");
    }

    public void scripts(String... resources) {
        write("<script>\n" + text(resources) + "</script>\n");
    }

    /** Adds another project's script under its licence. */
    public void library(String licence, String script) {
        write("<script>\n/* " + text(licence) + " */\n" + text(script) + "</script>\n");
    }

    public void data(String kind, Object content) {
        write("<script type=\"application/json\" data-kind=\"" + kind + "\">"
                + Json.spell(content).replace("<", "\\u003c") + "</script>\n");
    }

    private void write(String text) {
        try {
            out.write(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String text(String... resources) {
        StringBuilder text = new StringBuilder();
        for (String name : resources) {
            try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
                text.append(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return text.toString();
    }
}
