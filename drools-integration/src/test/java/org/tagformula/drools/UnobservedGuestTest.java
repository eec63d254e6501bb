package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.AgendaEventListener;
import org.kie.api.event.rule.AgendaGroupEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchEvent;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.ObjectFilter;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;

/**
 * Generated rulebases serve generated requests twice: alone, and with the plugin joined and raising alarms that no rule
 * acts on. The application must see the same, and the alarms must be those of a session with no rules.
 */
public class UnobservedGuestTest {
    private static final int RULEBASES = Integer.getInteger("guest.rulebases", 24);
    private static final int RUNS = 25;
    private static final List<String> GROUPS = List.of("a", "b");
    private static final Conditions CONDITIONS = Conditions.parse("conditions.yaml", """
            conditions:
              high: {when: "tagValue('x') > 10"}
              held: {when: "conditionHoldsFor(tagValue('x') > 5, 2m)"}
            """);

    /** The application's fact. */
    public static final class Item {
        private final int kind;
        private int level;

        public Item(int kind, int level) {
            this.kind = kind;
            this.level = level;
        }

        public int getKind() {
            return kind;
        }

        public int getLevel() {
            return level;
        }

        public void setLevel(int level) {
            this.level = level;
        }

        @Override
        public String toString() {
            return kind + ":" + level;
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, RULEBASES);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theApplicationSeesNoDifference(int seed) {
        Random random = new Random(seed * 7919L);
        String drl = rulebase(random);
        Rig.Build build = Rig.Build.values()[seed % 8 == 7 ? 2 + seed / 8 % 2 : seed % 2];
        KieContainer container = KieServices.get().newKieContainer(build.module("guest-" + seed, "1", drl));
        KieBase untouched = container.newKieBase("base", null);
        long firings = 0;
        for (int run = 0; run < RUNS; run++) {
            long requests = random.nextLong();
            try (Rig alone = new Rig().open(untouched);
                    Rig joined = new Rig().join(container.getKieBase(), CONDITIONS);
                    Rig reference = new Rig().join(Rig.NoRules.BASE, CONDITIONS)) {
                try {
                    serve(alone, requests, (time, value) -> {});
                } catch (NullPointerException e) {
                    // Drools 10.2 trips over its own list of dormant matches in a few runs, with no plugin there.
                    continue;
                }
                serve(joined, requests, (time, value) -> {
                    joined.session.accept("x", value);
                    reference.jumpTo(time).session.accept("x", value);
                });
                assertThat(joined.log).as("run %d of%n%s", run, drl).isEqualTo(alone.log);

                joined.session.fire();
                reference.jumpTo(joined.session.now()).session.fire();
                assertThat(joined.told()).isNotEmpty().isEqualTo(reference.told());
                assertThat(joined.faults).isEmpty();
                firings += joined.session.stats().firings();
            }
        }
        assertThat(firings).isPositive();
    }

    private static String rulebase(Random random) {
        StringBuilder drl = new StringBuilder("import " + Item.class.getCanonicalName() + "\n");
        drl.append("rule grouped agenda-group \"a\" when Item(kind == 0) then end\n");
        if (random.nextBoolean()) {
            drl.append("rule quiet salience %d when Formula(text == \"tagValue('x') > 99\", holds) then end\n"
                    .formatted(random.nextInt(5) - 2));
        }
        if (random.nextInt(3) == 0) {
            drl.append(
                    "rule audit when Object(!(this instanceof Formula), !(this instanceof Notification)) then end\n");
        }
        for (int i = 0, count = 4 + random.nextInt(6); i < count; i++) {
            drl.append(rule("r" + i, random));
        }
        return drl.toString();
    }

    private static String rule(String name, Random random) {
        int kind = random.nextInt(3);
        String group = "\"" + GROUPS.get(random.nextInt(2)) + "\"";
        String other = "Item(kind == " + random.nextInt(4);
        return "rule %s salience %d %s when $i : Item(kind == %d, level < 4) %s then %s end\n"
                .formatted(
                        name,
                        random.nextInt(5) - 2,
                        oneOf(
                                random,
                                "",
                                "",
                                "",
                                "no-loop",
                                "activation-group \"one\"",
                                "agenda-group " + group,
                                "agenda-group " + group + " auto-focus"),
                        kind,
                        oneOf(
                                random,
                                "",
                                "",
                                "not " + other + ", level > 3)",
                                "exists " + other + ")",
                                other + ", level == $i.level)",
                                "String()",
                                "not Integer()"),
                        oneOf(
                                random,
                                "",
                                "drools.halt();",
                                "delete($i);",
                                "drools.setFocus(" + group + ");",
                                "modify($i) { setLevel($i.getLevel() + 1) }",
                                "insertLogical(\"level \" + $i.getLevel());",
                                "insert(new Item(3, $i.getLevel())); modify($i) { setLevel(4) }"));
    }

    private static String oneOf(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static void serve(Rig rig, long seed, BiConsumer<Instant, Integer> readings) {
        Random random = new Random(seed);
        KieSession drools = rig.drools;
        drools.addEventListener(recorder(rig.log));
        drools.addEventListener(new DefaultAgendaEventListener() {
            private int firings;

            /** Logical inserts that justify each other can go on for ever. */
            @Override
            public void afterMatchFired(AfterMatchFiredEvent event) {
                if (++firings % 200 == 0) {
                    drools.halt();
                }
            }
        });
        readings.accept(Rig.minute(0), 20);
        for (int step = 0, minute = 0; step < 120; step++) {
            List<FactHandle> items = handles(drools, Item.class::isInstance);
            FactHandle any = items.isEmpty() ? null : items.get(random.nextInt(items.size()));
            switch (random.nextInt(16)) {
                case 0, 1, 2, 3 -> drools.insert(new Item(random.nextInt(3), random.nextInt(4)));
                case 4 -> Optional.ofNullable(any).ifPresent(drools::delete);
                case 5 -> Optional.ofNullable(any).ifPresent(item -> drools.update(item, item.getObject()));
                case 6 ->
                    drools.getAgenda()
                            .getAgendaGroup(GROUPS.get(random.nextInt(2)))
                            .setFocus();
                case 7, 8 -> rig.log.add(drools.fireAllRules());
                case 9, 10 -> rig.log.add(drools.fireAllRules(1 + random.nextInt(2)));
                case 11 ->
                    rig.log.add(drools.fireAllRules(
                            match -> rig.log.add("offered " + describe(match)) && random.nextBoolean()));
                case 12 -> {
                    if (random.nextInt(3) == 0) {
                        handles(drools, fact -> !(fact instanceof String)).forEach(drools::delete);
                    }
                }
                default -> {
                    minute += random.nextInt(3);
                    rig.jumpTo(Rig.minute(minute));
                    readings.accept(Rig.minute(minute), random.nextInt(20));
                }
            }
            rig.log.add(handles(drools, fact -> !(fact instanceof Formula || fact instanceof Notification)).stream()
                    .map(handle -> handle.getObject().toString())
                    .toList());
        }
        handles(drools, Item.class::isInstance).forEach(drools::delete);
        rig.log.add(drools.fireAllRules());
    }

    private static List<FactHandle> handles(KieSession drools, ObjectFilter filter) {
        return drools.<FactHandle>getFactHandles(filter).stream()
                .sorted(Comparator.comparingLong(FactHandle::getId))
                .toList();
    }

    private static AgendaEventListener recorder(List<Object> log) {
        Class<?>[] type = {AgendaEventListener.class};
        return (AgendaEventListener) Proxy.newProxyInstance(type[0].getClassLoader(), type, (proxy, method, args) -> {
            if (method.getDeclaringClass() == Object.class) {
                return method.getName().equals("equals") ? proxy == args[0] : method.invoke(type, args);
            }
            return log.add(method.getName() + " "
                    + (args[0] instanceof MatchEvent event
                            ? describe(event.getMatch())
                            : ((AgendaGroupEvent) args[0]).getAgendaGroup().getName()));
        });
    }

    private static String describe(Match match) {
        return match.getRule().getName()
                + match.getObjects().stream().filter(Item.class::isInstance).toList();
    }
}
