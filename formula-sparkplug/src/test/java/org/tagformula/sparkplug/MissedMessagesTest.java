package org.tagformula.sparkplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.sparkplug.Plant.START;
import static org.tagformula.sparkplug.Plant.aliased;
import static org.tagformula.sparkplug.Plant.bdSeq;
import static org.tagformula.sparkplug.Plant.metric;
import static org.tagformula.sparkplug.Plant.named;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.tahu.message.model.MetricDataType;
import org.junit.jupiter.api.Test;

/** What the specification leaves open: gaps with nobody to ask, restarts, and clocks that are wrong. */
class MissedMessagesTest {
    private final Plant plant = Plant.passive();

    @Test
    void aPassiveHostReadsOnAfterAGapAndSaysSoUntilTheNextBirth() {
        plant.connect().born().send("NDATA", 5, aliased(1, 15)).after(2).send("NDATA", 6, aliased(1, 16));
        plant.restartAfter(60).send("NDATA", 7, aliased(1, 17)).after(600);

        assertThat(plant.valuesOf("g/n/a")).containsExactly(10.0, 15.0, 16.0, 17.0);
        assertThat(plant.doubt()).contains("were lost");
        assertThat(plant.born().doubt()).isNull();
        assertThat(plant.published).isEmpty();
        assertThat(plant.host.connecting(START)).isNull();
    }

    @Test
    void aMessageThatComesTwiceOrTooLateReplacesNoNewerValue() {
        byte[] late = plant.born().encode("NDATA", 2, aliased(1, 12));
        plant.after(1).send("NDATA", 3, aliased(1, 13)).send("NDATA", 3, aliased(1, 13));
        plant.after(2).receive("spBv1.0/g/NDATA/n", late).after(60);

        assertThat(plant.valuesOf("g/n/a")).containsExactly(10.0, 13.0);
        assertThat(plant.passedOver).hasSize(3);
    }

    @Test
    void aClockThatIsSetBackDuringALossCostsNoLaterMessage() {
        plant.born().send("NDATA", 2, aliased(1, 12)).skew = -3_600;
        plant.send("NDATA", 4, aliased(1, 14)).after(2).send("NDATA", 5, aliased(1, 15));

        assertThat(plant.valuesOf("g/n/a")).containsExactly(10.0, 12.0, 14.0, 15.0);
    }

    @Test
    void aDeviceWithASlowClockMayOvertakeItsNode() {
        byte[] overtaken = plant.born().encode("NDATA", 2, aliased(1, 12));
        plant.skew = -600;
        plant.send("DDATA", 3, aliased(3, 33)).receive("spBv1.0/g/NDATA/n", overtaken);

        assertThat(plant.tags).containsEntry("g/n/a", 12.0).containsEntry("g/n/d/x", 33.0);
        assertThat(plant.doubt()).isNull();
    }

    @Test
    void consecutiveNumbersThatSeemLateAreANewCount() {
        plant.born().send("NDATA", 20, aliased(1, 20)).after(2).skew = -3_600;
        for (int seq = 2; seq <= 5; seq++) {
            plant.send("NDATA", seq, aliased(1, seq));
        }

        assertThat(plant.valuesOf("g/n/a")).containsExactly(10.0, 20.0, 4.0, 5.0);
        assertThat(plant.doubt()).contains("were lost");
    }

    @Test
    void aDeathWithALowerNumberCountsWheneverABirthMayHaveBeenMissed() {
        List<Plant> plants = List.of(
                Plant.passive().born().restartAfter(60),
                Plant.passive().born().restartAfter(60).send("NDATA", 9, named("a", 1)),
                Plant.passive().born().restartAfter(60).send("NDATA", 2, named("a", 1)),
                Plant.passive().born().send("NDATA", 9, named("a", 1)));

        assertThat(plants).allSatisfy(it -> assertThat(it.die(6).tags).containsEntry("g/n/a", null));
    }

    @Test
    void dataUndoesADeathThatWasALateWillAfterAll() {
        plant.born().send("NDATA", 5, aliased(1, 15)).after(2).die(6).send("NDATA", 6, named("a", 16));

        assertThat(plant.tags).containsEntry("g/n/a", 16.0);
        assertThat(plant.online.get("g/n/$online")).containsExactly(true, false, true);
    }

    @Test
    void withoutABirthNamedMetricsAreReadAndDieWithTheirNode() {
        plant.send("DDATA", 40, named("x", 1), aliased(3, 2));
        assertThat(plant.doubt()).contains("birth has not been seen");

        assertThat(plant.die(3).valuesOf("g/n/d/x")).containsExactly(1.0, null);
    }

    @Test
    void anUnknownAliasCostsNoOtherMetric() {
        plant.born().send("NDATA", 2, aliased(9, 1), aliased(1, 11));

        assertThat(plant.tags).containsEntry("g/n/a", 11.0).containsEntry("g/n/b", 20.0);
        assertThat(plant.passedOver).containsExactly("\"g/n\": no known birth gives one metric the alias 9");
        assertThat(plant.doubt()).contains("alias");
    }

    @Test
    void aliasesThatStopFittingAfterAGapAreDropped() {
        plant.born().restartAfter(60).send("NDATA", 9, aliased(1, 99), metric(null, 2L, MetricDataType.Boolean, true));

        assertThat(plant.send("NDATA", 10, aliased(1, 98)).valuesOf("g/n/a")).containsExactly(10.0, null);
        assertThat(plant.doubt()).contains("birth has not been seen");
    }

    @Test
    void anAliasThatWasUnknownBeforeAGapDropsNoOthers() {
        plant.born().send("NDATA", 2, aliased(9, 1)).restartAfter(60).send("NDATA", 9, aliased(9, 1), aliased(1, 19));

        assertThat(plant.valuesOf("g/n/a")).containsExactly(10.0, 19.0);
    }

    @Test
    void aDevicesOldAliasesDoNotOutliveItsNodesBirth() {
        plant.born().send("NBIRTH", 0, bdSeq(7)).restartAfter(1).send("DDATA", 1, aliased(3, 99));

        assertThat(plant.valuesOf("g/n/d/x")).containsExactly(30.0, null);
        assertThat(plant.doubt()).contains("g/n/d");
    }

    @Test
    void aRestartKeepsAliasesTypesAndNumbers() {
        plant.send("NBIRTH", 0, bdSeq(7), metric("50% a\nb#", 1L, MetricDataType.Int8, (byte) 1));
        assertThat(plant.restartAfter(60).doubt()).contains("not been heard");
        plant.send("NDATA", 1, metric(null, 1L, MetricDataType.Int8, (byte) -5));

        assertThat(plant.doubt()).isNull();
        assertThat(plant.restartAfter(60).die(7).valuesOf("g/n/50% a\nb#")).containsExactly(1.0, -5.0, null);
    }

    @Test
    void dataChangesOneTinyNote() {
        Map<String, String> before = new HashMap<>(plant.born().notes);
        plant.after(1).send("DDATA", 2, aliased(3, 31));

        assertThat(plant.notes.values())
                .filteredOn(note -> !before.containsValue(note))
                .singleElement()
                .asString()
                .hasSizeLessThan(50);
    }

    @Test
    void aNoteThatTheSessionHasForgottenCostsNoOther() {
        plant.born().notes.values().removeIf(note -> note.startsWith("g/n/#"));

        assertThat(plant.restartAfter(1).send("DDATA", 2, aliased(3, 31)).tags).containsEntry("g/n/d/x", 31.0);
        assertThat(plant.doubt()).contains("birth has not been seen");
    }

    @Test
    void theDeathAfterAMissedBirthCounts() {
        assertThat(plant.born().restartAfter(60).die(8).tags).containsEntry("g/n/a", null);
    }

    @Test
    void theDataAfterAMissedBirthCounts() {
        plant.born().die(7).restartAfter(60).send("NDATA", 9, named("a", 19));

        assertThat(plant.tags).containsEntry("g/n/a", 19.0);
        assertThat(plant.doubt()).contains("birth has not been seen");
    }

    @Test
    void aNodeThatAnswersNoRequestAfterARestartIsTakenForDead() {
        Plant active = Plant.active().born().restartAfter(60).after(29);
        assertThat(active.tags).doesNotContainValue(null);

        assertThat(active.after(1).after(60).send("DDATA", 2, aliased(3, 31)).valuesOf("g/n/d/x"))
                .containsExactly(30.0, null, 31.0);
        assertThat(active.doubt()).isNotNull();
    }

    @Test
    void dataAfterADeathRevivesNothing() {
        plant.born()
                .die(7)
                .send("NDATA", 2, named("a", 11))
                .send("NDATA", 9, named("a", 12))
                .after(60);

        assertThat(plant.valuesOf("g/n/a")).containsExactly(10.0, null);
        assertThat(plant.doubt()).contains("after its death");
    }

    @Test
    void stampsNeverDecreaseAndAreNeverAhead() {
        plant.born().after(10).skew = 200;
        plant.send("NDATA", 2, aliased(1, 11)).after(10).die(7).skew = -3_600;
        plant.restartAfter(10).born().after(10).send("NDATA", 2, aliased(1, 12));

        assertThat(seconds()).containsExactly(0L, 0L, 10L, 20L, 30L, 30L, 30L);
    }

    @Test
    void inABacklogADeathHasNoStampAndTheRestHaveTheirOwn() {
        plant.born().restartAfter(100).backlog = true;
        plant.skew = -90;
        plant.send("NDATA", 2, aliased(1, 11)).die(7).skew = -50;
        plant.born().backlog = false;
        plant.send("NDATA", 2, aliased(1, 12));

        assertThat(seconds()).containsExactly(0L, 0L, 10L, null, 50L, 50L, 100L);
    }

    private List<Long> seconds() {
        return plant.readings.stream()
                .map(it -> it.timestamp() == null
                        ? null
                        : Duration.between(START, it.timestamp()).toSeconds())
                .toList();
    }
}
