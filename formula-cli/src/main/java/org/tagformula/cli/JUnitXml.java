package org.tagformula.cli;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;
import org.tagformula.testing.RuleTest;
import org.tagformula.testing.TestFailure;

/** Test results as CI servers read them: a suite for each file. */
final class JUnitXml {
    private static final Pattern NOT_IN_XML = Pattern.compile("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}&&[^\\n\\t]]");

    record Result(RuleTest test, @Nullable TestFailure failure, Duration time) {}

    private final XMLStreamWriter xml;

    private JUnitXml(XMLStreamWriter xml) {
        this.xml = xml;
    }

    static long failures(List<Result> results) {
        return results.stream().filter(result -> result.failure != null).count();
    }

    static void write(List<Result> results, Writer out) throws IOException {
        try {
            new JUnitXml(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out)).document(results);
        } catch (XMLStreamException e) {
            throw new IOException("cannot write the JUnit XML: " + e.getMessage(), e);
        }
    }

    private void document(List<Result> results) throws XMLStreamException {
        Map<String, List<Result>> byFile = new LinkedHashMap<>();
        results.forEach(result -> byFile.computeIfAbsent(result.test.file().toString(), file -> new ArrayList<>())
                .add(result));
        xml.writeStartDocument("UTF-8", "1.0");
        startGroup("testsuites", "formula test", results);
        for (Map.Entry<String, List<Result>> file : byFile.entrySet()) {
            startGroup("testsuite", file.getKey(), file.getValue());
            for (Result result : file.getValue()) {
                testCase(file.getKey(), result);
            }
            xml.writeEndElement();
        }
        xml.writeEndDocument();
        xml.flush();
    }

    private void startGroup(String element, String name, List<Result> results) throws XMLStreamException {
        start(element, name, results.stream().map(Result::time).reduce(Duration.ZERO, Duration::plus));
        attribute("tests", results.size());
        attribute("failures", failures(results));
        attribute("errors", 0);
    }

    private void testCase(String file, Result result) throws XMLStreamException {
        start("testcase", result.test.name(), result.time);
        attribute("classname", file);
        attribute("file", file);
        attribute("line", result.test.line());
        if (result.failure != null) {
            xml.writeStartElement("failure");
            attribute("message", result.test + " failed");
            xml.writeCharacters(legal(result.failure.message()));
            xml.writeEndElement();
        }
        xml.writeEndElement();
    }

    private void start(String element, String name, Duration time) throws XMLStreamException {
        xml.writeCharacters("\n");
        xml.writeStartElement(element);
        attribute("name", name);
        attribute("time", BigDecimal.valueOf(time.toMillis(), 3));
    }

    private void attribute(String name, Object value) throws XMLStreamException {
        xml.writeAttribute(name, legal(value.toString()));
    }

    private static String legal(String text) {
        return NOT_IN_XML.matcher(text).replaceAll("\uFFFD");
    }
}
