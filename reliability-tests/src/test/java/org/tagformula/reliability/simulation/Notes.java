package org.tagformula.reliability.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** What the application notes down in one seed, through all restarts and from any thread. */
final class Notes {
    final Reader listener = new Reader("the listener");
    final Reader sound = new Reader("the sound subscriber");
    final Reader flaky = new Reader("the flaky subscriber");
    final List<Reader> readers = List.of(listener, sound, flaky);

    final List<String> script = Collections.synchronizedList(new ArrayList<>());
    final List<String> calls = Collections.synchronizedList(new ArrayList<>());
    final List<Reaction> reactions = Collections.synchronizedList(new ArrayList<>());
    final List<Throwable> surprises = Collections.synchronizedList(new ArrayList<>());
    final Map<String, Integer> occurrences = new ConcurrentHashMap<>();

    /** Reactions can cause each other, so they are rationed. */
    final AtomicInteger reactionsLeft = new AtomicInteger(15);

    /** How many more failures consequences and listeners have thrown than the session has reported. */
    final AtomicInteger unreported = new AtomicInteger();

    volatile boolean dropReported;
    volatile boolean flakyIsDown;
    volatile boolean flakyHasFailed;
}
