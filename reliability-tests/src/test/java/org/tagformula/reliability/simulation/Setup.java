package org.tagformula.reliability.simulation;

import java.util.SplittableRandom;

/**
 * What stays the same through one seed. The slow options are rare.
 *
 * @param racing whether the plugin's own threads give readings and commands too, which no model can put in order
 * @param tight whether few events may wait
 * @param patient whether the end waits out a failed subscriber's pause
 */
record Setup(
        long seed,
        int steps,
        Saving saving,
        int lateness,
        boolean executableModel,
        boolean editsRules,
        boolean subscribers,
        boolean racing,
        boolean tight,
        boolean tellsUnsaved,
        boolean patient) {
    static final int TELL_UNSAVED_AFTER = 5;

    enum Saving {
        NONE,
        EACH_PASS,
        IN_BACKGROUND
    }

    static Setup of(long seed, SplittableRandom random) {
        int store = random.nextInt(100);
        Saving saving = store < 30 ? Saving.NONE : store < 85 ? Saving.EACH_PASS : Saving.IN_BACKGROUND;
        boolean editsRules = seed % 2000 == 7;
        boolean racing = !editsRules && random.nextInt(20) == 0;
        return new Setup(
                seed,
                editsRules || random.nextInt(20) == 0 ? 100 : 20,
                saving,
                random.nextInt(5) < 2 ? random.nextInt(1, 6) : 0,
                random.nextInt(4) == 0,
                editsRules,
                racing || random.nextInt(3) == 0,
                racing,
                !racing && random.nextInt(3) == 0,
                !racing && saving != Saving.NONE && random.nextInt(4) == 0,
                random.nextInt(30) == 0);
    }
}
