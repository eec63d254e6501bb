package org.tagformula.sparkplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.sparkplug.Plant.aliased;
import static org.tagformula.sparkplug.Plant.bdSeq;
import static org.tagformula.sparkplug.Plant.named;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OnlineTest {
    private static final String NODE = "g/n/$online";
    private static final String DEVICE = "g/n/d/$online";

    private final Plant plant = Plant.passive();

    @Test
    void itFollowsBirthsAndDeaths() {
        plant.born()
                .send("DDEATH", 2)
                .send("DDATA", 3, named("x", 1))
                .send("DBIRTH", 4)
                .die(7);
        plant.send("NDATA", 5, named("a", 1));

        assertThat(plant.online.get(NODE)).containsExactly(true, false);
        assertThat(plant.online.get(DEVICE)).containsExactly(true, false, true, false);
    }

    @Test
    void itNeedsNoBirth() {
        plant.send("DDATA", 9, aliased(3, 1)).send("DDATA", 10, named("x", 1)).die(3);

        assertThat(plant.online.get(NODE)).containsExactly(true, false);
        assertThat(plant.online.get(DEVICE)).containsExactly(true, false);
        assertThat(Plant.passive().die(3).online.get(NODE)).containsExactly(false);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 9})
    void dataAfterAMissedBirthIsOnlineWhateverItsNumber(int seq) {
        plant.born().die(7).restartAfter(60).send("DDATA", seq, named("x", 1));

        assertThat(plant.online.get(NODE)).containsExactly(true, false, true);
        assertThat(plant.online.get(DEVICE)).containsExactly(true, false, true);
    }

    @Test
    void aNodeThatWasTakenForDeadComesBackWithItsDevices() {
        Plant active = Plant.active().born().restartAfter(60).after(31).send("NDATA", 2, aliased(1, 11));

        assertThat(active.online.get(NODE)).containsExactly(true, false, true);
        assertThat(active.online.get(DEVICE)).containsExactly(true, false, true);
    }

    @Test
    void aDeviceThatDoesNotFollowARebirthIsOffline() {
        plant.born().send("NBIRTH", 0, bdSeq(7)).after(29);
        assertThat(plant.online.get(DEVICE)).containsExactly(true);

        assertThat(plant.after(1).online.get(DEVICE)).containsExactly(true, false);
    }

    @Test
    void aNodeThatLosesItsPlaceIsNotLeftOnline() {
        Plant small = new Plant(SparkplugHost.builder().maxNodes(1)).send("NDATA", 9, aliased(1, 1));
        small.receive("spBv1.0/g/NBIRTH/other", small.encode("NBIRTH", 0, bdSeq(1)));

        assertThat(small.online.get(NODE)).containsExactly(true, null);
    }

    @Test
    void noMetricCanTakeItsName() {
        plant.born().send("NDATA", 2, named("$online", 0), named("d/$online", 0));

        assertThat(plant.online.values()).allSatisfy(it -> assertThat(it).containsExactly(true));
        assertThat(plant.passedOver).hasSize(2).allMatch(it -> it.contains("reserved"));
    }
}
