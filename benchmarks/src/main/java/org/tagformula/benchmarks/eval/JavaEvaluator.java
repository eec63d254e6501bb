package org.tagformula.benchmarks.eval;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.tagformula.benchmarks.Scratch;

/** The formulae as Java, one class each, compiled by javac: primitives throughout and one virtual call. */
final class JavaEvaluator implements Evaluator {
    abstract static class Compiled {
        abstract double evaluate(Plant plant);
    }

    private static int classesDefined;

    private final Compiled[] formulae;
    private final List<Plant> plants;
    private Plant plant;

    JavaEvaluator(EvalWorkload workload) throws IOException, ReflectiveOperationException, URISyntaxException {
        plants = workload.plants();
        plant = plants.get(0);
        List<String> texts = workload.spelled("plant.$1()");
        formulae = new Compiled[texts.size()];
        int first = reserveNames(formulae.length);
        StringBuilder source = new StringBuilder("package " + Plant.class.getPackageName() + ";\n");
        for (int i = 0; i < formulae.length; i++) {
            source.append(
                    "final class F%d extends JavaEvaluator.Compiled { double evaluate(Plant plant) { return (%s)%s; } }%n"
                            .formatted(first + i, texts.get(i), EvalWorkload.isNumeric(i) ? "" : " ? 1 : 0"));
        }
        try (Scratch scratch = new Scratch()) {
            compile(Files.writeString(scratch.resolve("Formulae.java"), source));
            for (int i = 0; i < formulae.length; i++) {
                byte[] code = Files.readAllBytes(scratch.resolve("F" + (first + i) + ".class"));
                formulae[i] = MethodHandles.lookup()
                        .defineClass(code)
                        .asSubclass(Compiled.class)
                        .getDeclaredConstructor()
                        .newInstance();
            }
        }
    }

    private static synchronized int reserveNames(int count) {
        classesDefined += count;
        return classesDefined - count;
    }

    private static void compile(Path source) throws URISyntaxException {
        Path classes = Path.of(
                Plant.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        if (ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", classes.toString(), source.toString())
                != 0) {
            throw new IllegalStateException("javac rejected the generated formulae");
        }
    }

    @Override
    public void select(int snapshot) {
        plant = plants.get(snapshot);
    }

    @Override
    public double evaluate(int formula) {
        return formulae[formula].evaluate(plant);
    }
}
