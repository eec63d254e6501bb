package org.tagformula.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.cli.Project.write;

import java.nio.file.Path;
import javax.tools.ToolProvider;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;

class CheckAndTestCommandsTest {
    @TempDir
    Path folder;

    @Test
    void checkShowsEveryFilesProblemsAtOnce() {
        String drl = write(folder, "a.drl", "rule A\nwhen\n  formula( tagValue(\"x\") = 1 )\nthen\nend\n");
        String yaml = write(folder, "b.yaml", "conditions:\n  b:\n    when: mx(1, 2) > 1\n");
        Run run = Run.of("check", folder.toString());
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out()).contains(drl + ":3:26: error", yaml + ":3:11: error", "^", "fix: ", "2 errors");
    }

    @Test
    void aWarningDoesNotFailTheCheck() {
        Run run = Run.of("check", write(folder, "b.yaml", "conditions: {b: {when: 'tagValue(\"x\") == null'}}"));
        assertThat(run.exitCode()).isZero();
        assertThat(run.out()).contains("===").endsWith("0 rules, 1 condition: 0 errors, 1 warning\n");
    }

    @Test
    void testShowsEachWarningOnceWithItsPlace() {
        String drl = write(folder, "a.drl", "rule A\nwhen\n  formula( tagValue('flwo') > 1 )\nthen\nend\n");
        String tests = write(folder, "tests.yaml", """
                tests:
                  - {rules: a.drl, tags: {flow: {type: number}}, events: []}
                  - {rules: a.drl, tags: {flow: {type: number}}, until: 1h, events: []}
                  - {conditions: {b: {when: 'tagValue("x") == null'}}, events: []}
                """);
        Run run = Run.of("test", tests);
        assertThat(run.out()).isEqualTo("3 passed, 0 failed\n");
        assertThat(run.err().lines().filter(line -> line.contains(": warning: ")))
                .satisfiesExactly(
                        first -> assertThat(first).startsWith(drl + ":3:").contains("flwo"),
                        second -> assertThat(second).startsWith(tests + ":4:").contains("null"));
    }

    @Test
    void whatCannotBeReadIsNamed() {
        assertThat(Run.of("check", "absent.drl"))
                .isEqualTo(new Run(2, "", "cannot read absent.drl: there is no such file\n"));
        assertThat(Run.of("check", folder.toString()).err()).contains(folder.toString(), "has no .drl");
        assertThat(Run.of("test", "absent.yaml").exitCode()).isEqualTo(2);
        assertThat(Run.of("check", "a.drl", "--classpath", "absent.jar").err()).contains("there is no absent.jar");
    }

    @Test
    void theClassPathSuppliesTheRulesOwnClasses() {
        String source = write(folder, "Pager.java", "package acme; public interface Pager { boolean page(); }");
        String classes = folder.resolve("classes").toString();
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "--release", "17", "-d", classes, source))
                .isZero();
        String drl = write(folder, "a.drl", "global acme.Pager pager\nrule A when then pager.page(); end");
        String test = write(folder, "t.yaml", "tests: [{rules: a.drl, events: [{at: 0s, fired: A}]}]");
        String data = write(folder, "d.csv", "time,x\n2026-03-14T10:00:00Z,1\n");
        assertThat(Run.of("check", drl).exitCode()).isEqualTo(1);
        assertThat(Run.of("test", test, "--classpath", classes).out()).isEqualTo("1 passed, 0 failed\n");
        assertThat(Run.of("replay", drl, data, "--classpath", classes).err())
                .contains("pager (acme.Pager) is a stand-in")
                .doesNotContain("failed");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "import acme.Pump rule A when Pump() then end",
                "import acme.* rule A when Pump() then end",
                "global acme.Pager pager",
                "rule A when then new acme.Pump(); end",
                "rule A when then Pagers.page(); end",
                "rule A when then acme.Pagers.page(); end",
                "rule A dialect 'mvel' when then insert(new acme.Pump()); end",
                "declare Site pump : acme.Pump end",
                "declare Site extends acme.Place end",
                "import accumulate acme.Median median",
                "query q(acme.Pump pump) String() end",
                "facts: {acme.Pump: {x: flow}}"
            })
    void everyCommandPointsToTheClassPathForAnUnknownClass(String text) {
        String name = text.startsWith("facts") ? "a.yaml" : "a.drl";
        String rules = write(folder, name, text.replace('\'', '"'));
        String test = write(folder, "t.yaml", "tests: [{rules: " + name + ", events: []}]");
        String data = write(folder, "d.csv", "time,x\n2026-03-14T10:00:00Z,1\n");
        assertThat(Run.of("check", rules).out()).containsOnlyOnce("with --classpath");
        assertThat(Run.of("test", test).out()).contains("with --classpath");
        Run replay = Run.of("replay", rules, data, "-cp", folder.toString());
        assertThat(replay.err()).contains("check that --classpath has them");
        assertThat(replay.exitCode()).isEqualTo(1);
    }

    @Test
    void otherMistakesDoNotPointToTheClassPath() {
        String drl = write(folder, "a.drl", "rule A when Formula(holds) then end\nrule B when then pager.page(); end");
        assertThat(Run.of("check", drl).out()).contains("2 errors").doesNotContain("--classpath");
    }

    @Test
    void springsSettingsAmongTheTestsAreNamedAsSuch() {
        write(folder, "application.yml", "server: {port: 80}\nlogging: {}");
        assertThat(Run.of("test", folder.toString()).err())
                .containsOnlyOnce("error")
                .contains("Spring's settings, and is not a test file");
    }

    @Test
    void aFailureIsShownCountedAndWrittenAsXml() throws Exception {
        String file = write(folder, "t.yaml", """
                tests:
                  - {formula: 1 + 2, value: 3}
                  - {name: "<b> & \\0 ]]>", formula: 1 + 2, value: 4}
                """);
        Path xml = folder.resolve("out/results.xml");
        Run run = Run.of("test", file, "--junit-xml", xml.toString());
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out())
                .contains("FAILED " + file + ":3: <b>", "expected  actual", "! 0s  4         3")
                .endsWith("\n1 passed, 1 failed\n");
        Element root = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(xml.toFile())
                .getDocumentElement();
        assertThat(root.getAttribute("tests") + "/" + root.getAttribute("failures"))
                .isEqualTo("2/1");
        Element failure = (Element) root.getElementsByTagName("failure").item(0);
        assertThat(((Element) failure.getParentNode()).getAttribute("name")).isEqualTo("<b> & \uFFFD ]]>");
        assertThat(failure.getTextContent()).contains("! 0s");
    }

    @Test
    void aMalformedTestFileIsUnreadableInput() {
        Run run = Run.of("test", write(folder, "t.yaml", "tests: [{formula: '1'}]"));
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("t.yaml:1:9", "asserts nothing");
    }

    @Test
    void aForgottenOutputNameDoesNotCostAnInput() {
        String text = "tests: [{formula: '1', value: 1}]";
        String first = write(folder, "a.yaml", text);
        assertThat(Run.of("test", "--junit-xml", first, write(folder, "b.yaml", text))
                        .exitCode())
                .isEqualTo(2);
        assertThat(Path.of(first)).hasContent(text);
    }
}
