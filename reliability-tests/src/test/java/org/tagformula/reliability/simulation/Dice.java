package org.tagformula.reliability.simulation;

import static org.tagformula.reliability.simulation.Device.FLOW;
import static org.tagformula.reliability.simulation.Device.LIMIT;
import static org.tagformula.reliability.simulation.Device.PRESSURE;
import static org.tagformula.reliability.simulation.Device.SMOKE;
import static org.tagformula.reliability.simulation.Device.TEMPERATURE;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.tagformula.reliability.simulation.Term.Exceeds;
import org.tagformula.reliability.simulation.Term.Hold;
import org.tagformula.reliability.simulation.Term.Silent;
import org.tagformula.reliability.simulation.Term.Threshold;

/** Draws actions and conditions. The ranges are small, so that things often happen to one device at one instant. */
record Dice(SplittableRandom random, Setup setup) {
    boolean oneIn(int times) {
        return random.nextInt(times) == 0;
    }

    int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    Action action(int clock) {
        int roll = random.nextInt(100);
        if (roll < 58) {
            Map<String, Integer> values = readings();
            return new Action.Read(oneIn(3) ? clock + between(-6, 4) : null, values, values.size() == 1 && oneIn(3));
        } else if (roll < 68) {
            return new Action.Feed(pick(Device.PUMPS), oneIn(3) ? null : between(0, 9));
        } else if (roll < 77) {
            return new Action.Retire(Device.values()[between(1, Device.values().length - 1)]);
        } else if (roll < 83) {
            return new Action.Reload(conditions(), setup.editsRules() && oneIn(2) ? between(1, 3) : 0);
        } else if (roll < 86) {
            return new Action.ToggleWatch();
        }
        String condition = pick(List.of("hot", "low", "silent", "over"));
        Device device = pick(condition.equals("over") ? Device.LINES : Device.PUMPS);
        return roll < 92
                ? new Action.Acknowledge(condition, device)
                : new Action.Shelve(condition, device, clock + between(0, 8));
    }

    Map<String, Integer> readings() {
        Map<String, Integer> values = new TreeMap<>();
        for (int left = between(1, 4); left > 0; left--) {
            values.put(pick(Device.TAGS), oneIn(8) ? null : between(0, 9));
        }
        return values;
    }

    /** No two of them make the same temporal call, so an edit hands none from one to another. Every tag stays in use. */
    List<Definition> conditions() {
        List<Definition> all = new ArrayList<>();
        Term over = new Exceeds(PRESSURE, LIMIT);
        all.add(condition("silent", new Silent(FLOW, between(2, 3))));
        all.add(condition("over", oneIn(3) ? new Hold(over, 2) : over));
        if (!oneIn(4)) {
            all.add(condition("hot", new Threshold(TEMPERATURE, '>', between(5, 6))));
        }
        if (!oneIn(4)) {
            all.add(condition("low", new Hold(new Threshold(FLOW, '<', 6), between(1, 2))));
        }
        if (oneIn(2)) {
            all.add(condition("lost", new Silent(PRESSURE, 5)));
        }
        if (oneIn(2)) {
            all.add(condition("fire", new Threshold(SMOKE, '>', 4)));
        }
        return all;
    }

    private Definition condition(String name, Term when) {
        Term clearWhen = oneIn(4) ? new Threshold(when.tag(), when.tag().equals(FLOW) ? '>' : '<', 4) : null;
        List<Device> each = Device.fitting(when.tag()).stream()
                .filter(device -> device != Device.PLANT && oneIn(3))
                .toList();
        return new Definition(Definition.Kind.CONDITION, name, when, clearWhen, each);
    }
}
