package org.madgrav.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import nom.tam.fits.BinaryTableHDU;
import nom.tam.fits.Fits;
import org.madgrav.engine.followup.SkyMap;
import org.madgrav.engine.followup.SkyMapFile;
import org.madgrav.engine.injections.Merger;
import org.madgrav.engine.report.RunTable;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.waveforms.Antenna;
import org.madgrav.engine.waveforms.SkyDirection;

/** How often a search's sky maps and chirp masses hold the truth of a simulation; see docs/validation.md. */
public final class FollowUpCheck {
    private static final double MATCH_SECONDS = 0.5;

    /**
     * A signal that became a candidate.
     *
     * @param volume the relative volume in which its direction and orientation are seen
     * @param skyShare the probability of the smallest region that holds it
     * @param chirpMass NaN for a burst
     * @param low NaN, like {@code high}, if the search gave none
     */
    record Found(
            String population,
            double snr,
            double volume,
            double skyShare,
            double areaDeg2,
            double chirpMass,
            double low,
            double median,
            double high) {
        boolean isMerger() {
            return !Double.isNaN(chirpMass);
        }
    }

    private FollowUpCheck() {}

    /** Takes a simulation's folder, and that of its search. */
    public static void main(String[] arguments) {
        print(found(Path.of(arguments[0]), Path.of(arguments[1])));
    }

    private static void print(List<Found> all) {
        System.out.printf(
                "%-26s %6s %7s %7s %9s %8s %8s %7s %8s%n",
                "simulated signals",
                "found",
                "sky 50",
                "sky 90",
                "area deg2",
                "has mass",
                "mass 90",
                "below",
                "high/low");
        List<Found> mergers = all.stream().filter(Found::isMerger).toList();
        row("mergers", mergers, one -> 1);
        row("  weighted by volume", mergers, Found::volume);
        row("  SNR below 12", mergers.stream().filter(one -> one.snr < 12).toList(), one -> 1);
        row("  SNR above 20", mergers.stream().filter(one -> one.snr > 20).toList(), one -> 1);
        all.stream()
                .collect(Collectors.groupingBy(Found::population, TreeMap::new, Collectors.toList()))
                .forEach((name, members) -> row(name, members, one -> 1));
    }

    private static void row(String name, List<Found> members, ToDoubleFunction<Found> weight) {
        List<Found> weighed = members.stream()
                .filter(one -> one.isMerger() && !Double.isNaN(one.low))
                .toList();
        System.out.printf(
                Locale.ROOT,
                "%-26s %6d %7.3f %7.3f %9.0f %8.3f %8.3f %7.3f %8.2f%n",
                name,
                members.size(),
                share(members, weight, one -> one.skyShare <= 0.5),
                share(members, weight, one -> one.skyShare <= 0.9),
                median(members, weight, Found::areaDeg2),
                share(members, weight, one -> !Double.isNaN(one.low)),
                share(weighed, weight, one -> one.low <= one.chirpMass && one.chirpMass <= one.high),
                share(weighed, weight, one -> one.chirpMass < one.median),
                median(weighed, weight, one -> one.high / one.low));
    }

    private static double share(List<Found> members, ToDoubleFunction<Found> weight, Predicate<Found> counts) {
        return members.stream().filter(counts).mapToDouble(weight).sum()
                / members.stream().mapToDouble(weight).sum();
    }

    private static double median(List<Found> members, ToDoubleFunction<Found> weight, ToDoubleFunction<Found> value) {
        double left = members.stream().mapToDouble(weight).sum() / 2;
        for (Found one :
                members.stream().sorted(Comparator.comparingDouble(value)).toList()) {
            left -= weight.applyAsDouble(one);
            if (left <= 0) {
                return value.applyAsDouble(one);
            }
        }
        return Double.NaN;
    }

    private static List<Found> found(Path simulation, Path run) {
        RunTable candidates = new RunTable(run.resolve(RunFolder.CANDIDATES));
        NavigableMap<Double, Map<String, String>> byTime = new TreeMap<>();
        candidates.read(row -> byTime.put(candidates.number(row, "gps"), row) == null);

        RunTable truth = new RunTable(simulation.resolve("injections.csv"));
        List<Found> found = new ArrayList<>();
        truth.read(signal -> {
            ToDoubleFunction<String> given = column -> truth.number(signal, column);
            double gps = given.applyAsDouble("gps");
            byTime.subMap(gps - MATCH_SECONDS, gps + MATCH_SECONDS).values().stream()
                    .findFirst()
                    .ifPresent(row -> found.add(new Found(
                            signal.getOrDefault("population", ""),
                            given.applyAsDouble("snr"),
                            volume(given),
                            map(run.resolve(SkyMapFile.FOLDER).resolve(row.get("id") + SkyMapFile.SUFFIX), gps)
                                    .shareToReach(given.applyAsDouble("ra"), given.applyAsDouble("dec")),
                            candidates.number(row, "area_90_deg2"),
                            new Merger(given.applyAsDouble("mass1"), given.applyAsDouble("mass2"), 1).chirpMass(),
                            candidates.number(row, "chirp_mass_low_90"),
                            candidates.number(row, "chirp_mass"),
                            candidates.number(row, "chirp_mass_high_90"))));
            return true;
        });
        return found;
    }

    /** Simulated signals have a chosen SNR in any direction, but real ones come mostly from where the detectors see far. */
    private static double volume(ToDoubleFunction<String> given) {
        SkyDirection sky = SkyDirection.equatorial(
                given.applyAsDouble("ra"),
                given.applyAsDouble("dec"),
                given.applyAsDouble("psi"),
                given.applyAsDouble("gps"));
        double cross = Math.cos(given.applyAsDouble("inclination"));
        return Math.pow(Antenna.networkPower(sky, cross), 1.5);
    }

    private static SkyMap map(Path file, double gps) {
        try (Fits fits = new Fits(file.toFile())) {
            return new SkyMap(gps, (float[]) ((BinaryTableHDU) fits.getHDU(1)).getColumn("PROB"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
