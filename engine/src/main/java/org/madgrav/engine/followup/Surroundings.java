package org.madgrav.engine.followup;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Repair;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/**
 * What is known of the data that candidates lie in.
 *
 * @param transients in time order
 * @param windows the seconds that were searched
 * @param endIsOpen whether more data are to come, so that their end is no gap
 */
public record Surroundings(
        List<LoudTransient> transients,
        List<Segment> windows,
        List<Repair> repairs,
        Observation data,
        boolean endIsOpen) {
    public static final int RATE_SECONDS = 600;

    private static final int NEAR_SECONDS = 10;
    private static final int MOST_NAMED = 3;

    public DataNotes around(Coincidence pair) {
        double gps = pair.time().doubleValue();
        // Without a fitted time, the event may have been loudest in the next window.
        double ownSeconds = pair.burst() == null ? 1 : 0.3;
        List<LoudTransient> others =
                transients.subList(indexFrom(gps - RATE_SECONDS), indexFrom(gps + RATE_SECONDS)).stream()
                        .filter(other -> Math.abs(other.gps() - gps) > ownSeconds)
                        .toList();
        List<Segment> searched =
                Segments.intersect(windows, Segments.between(pair.gpsH1() - RATE_SECONDS, pair.gpsH1() + RATE_SECONDS));
        ToDoubleFunction<Detector> perHour = detector -> 3600.0
                * (double) others.stream()
                        .filter(other -> other.detector() == detector)
                        .count()
                / (double) Math.max(1, Segments.totalSeconds(searched));
        return new DataNotes(
                perHour.applyAsDouble(Detector.H1),
                perHour.applyAsDouble(Detector.L1),
                Stream.of(
                                nearTransients(others, gps),
                                gaps(searched, pair.gpsH1(), gps),
                                joins(pair.gpsH1(), gps),
                                nearRepairs(gps))
                        .flatMap(notes -> notes)
                        .distinct()
                        .toList());
    }

    private int indexFrom(double gps) {
        int found = Collections.binarySearch(
                transients,
                new LoudTransient(Detector.H1, gps, 0, 0, 0, 0),
                Comparator.comparingDouble(LoudTransient::gps));
        return found >= 0 ? found : -found - 1;
    }

    private static Stream<String> nearTransients(List<LoudTransient> others, double gps) {
        return others.stream()
                .filter(other -> Math.abs(other.gps() - gps) <= NEAR_SECONDS)
                .sorted(Comparator.comparingDouble(other -> -other.sigma()))
                .limit(MOST_NAMED)
                .map(other -> other.detector() + " transient"
                        + (Float.isNaN(other.snr()) ? "" : " of SNR " + Math.round(other.snr()))
                        + (Float.isNaN(other.frequencyHz()) ? "" : " at " + Math.round(other.frequencyHz()) + " Hz")
                        + when(other.gps() - gps));
    }

    /** A window stands for the half second on each side of its time. */
    private Stream<String> gaps(List<Segment> searched, long window, double gps) {
        return searched.stream()
                .filter(own -> own.contains(window))
                .flatMap(own -> Stream.concat(
                        near("searched time starts", (double) own.start() - 0.5 - gps),
                        endIsOpen ? Stream.empty() : near("searched time ends", (double) own.end() - 0.5 - gps)));
    }

    private Stream<String> joins(long window, double gps) {
        Segment span = new Segment(window - NEAR_SECONDS - 1, window + NEAR_SECONDS + 1);
        return Arrays.stream(Detector.values())
                .flatMap(detector -> data.strain(detector).joins(span).stream()
                        .map(join -> (double) join / Window.RATE_HZ - gps)
                        .min(Comparator.comparingDouble(Math::abs))
                        .stream()
                        .flatMap(seconds -> near(detector + " file boundary", seconds)));
    }

    private Stream<String> nearRepairs(double gps) {
        return repairs.stream()
                .filter(repair -> repair.kind() != Repair.Kind.STEP
                        && repair.start() - NEAR_SECONDS <= gps
                        && gps <= repair.end() + NEAR_SECONDS)
                .limit(MOST_NAMED)
                .flatMap(repair -> near(
                        repair.detector()
                                + (repair.kind() == Repair.Kind.HOLE ? " gate or gap" : " change of noise level"),
                        Math.max(repair.start(), Math.min(repair.end(), gps)) - gps));
    }

    private static Stream<String> near(String what, double seconds) {
        return Math.abs(seconds) <= NEAR_SECONDS ? Stream.of(what + when(seconds)) : Stream.empty();
    }

    private static String when(double seconds) {
        return String.format(Locale.ROOT, " %.1f s %s", Math.abs(seconds), seconds < 0 ? "before" : "after");
    }
}
