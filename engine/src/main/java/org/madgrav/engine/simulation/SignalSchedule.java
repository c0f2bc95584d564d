package org.madgrav.engine.simulation;

import java.util.List;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Injection;
import org.madgrav.engine.injections.Injector;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/** Gives each signal an equal slot of the span, and a random time in it that is clear of its neighbours and the ends. */
final class SignalSchedule {
    private static final int LEAST_CLEARANCE_SECONDS = 8;

    private final SimulationSettings settings;
    private final Injector injector;
    private final int clearanceSeconds;
    private final double slotSeconds;

    private record Slot(long second, double fraction, Population population, double snr) {}

    SignalSchedule(SimulationSettings settings) {
        SimulationSettings.Signals signals = settings.signals();
        this.settings = settings;
        injector = new Injector(settings.seed(), signals.banks());
        clearanceSeconds = signals.populations().stream()
                .mapToInt(Population::secondsInBand)
                .reduce(LEAST_CLEARANCE_SECONDS, Math::max);
        long roomSeconds = settings.span().seconds() - LEAST_CLEARANCE_SECONDS;
        long neededSeconds = signals.count() * (clearanceSeconds + 1L);
        if (signals.count() > 0 && roomSeconds < neededSeconds) {
            throw new BadInputException(
                    "signals",
                    "keeping " + signals.count() + " apart takes a duration of at least "
                            + (neededSeconds + LEAST_CLEARANCE_SECONDS) + " s");
        }
        slotSeconds = roomSeconds / (double) Math.max(1, signals.count());
    }

    List<String> notes() {
        return settings.signals().count() == 0
                ? List.of()
                : injector.notes(settings.signals().populations());
    }

    SimulatedSignal signal(int index) {
        Slot slot = slot(index);
        return new SimulatedSignal(
                slot.second(), slot.fraction(), injection(index, slot).parameters());
    }

    void addTo(Detector detector, double[] strain, Segment span) {
        if (settings.signals().count() == 0) {
            return;
        }
        long from = span.start() - Injection.LONGEST_TAIL_SECONDS;
        long to = span.end() + Injection.LONGEST_LEAD_SECONDS;
        long start = settings.span().start();
        int last = (int) Math.min(settings.signals().count() - 1, (double) (to - start) / slotSeconds);
        for (int index = (int) Math.max(0, (double) (from - start) / slotSeconds); index <= last; index++) {
            Slot slot = slot(index);
            if (slot.second() >= from && slot.second() <= to) {
                injection(index, slot).addTo(detector, strain, span, slot.second(), slot.fraction());
            }
        }
    }

    private Slot slot(int index) {
        SimulationSettings.Signals signals = settings.signals();
        Draws draws = new Draws(settings.seed(), "signal slot", index);
        double offset = index * slotSeconds + draws.uniform(clearanceSeconds, slotSeconds);
        return new Slot(
                settings.span().start() + (long) offset,
                offset - Math.floor(offset),
                draws.oneOf(signals.populations()),
                draws.logUniform(signals.lowestSnr(), signals.highestSnr()));
    }

    private Injection injection(int index, Slot slot) {
        SimulationSettings.Noise noise = settings.noise();
        return injector.draw(index, slot.population(), slot.snr(), noise.h1(), noise.l1());
    }
}
