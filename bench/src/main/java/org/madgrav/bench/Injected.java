package org.madgrav.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.madgrav.engine.injections.Merger;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.sensitivity.Efficiency;
import org.madgrav.engine.sensitivity.Outcome;

/** A row of a run's injections.csv. Its rate is infinite if it did not become a candidate. */
record Injected(String gps, String population, Outcome outcome) {
    static List<Injected> read(Path file) {
        CsvFile table = CsvFile.read(file);
        List<String> times = table.texts("gps");
        List<String> populations = table.texts("population");
        double[] snrs = table.numbers("snr");
        double[] heavier = table.numbers("mass1");
        double[] lighter = table.numbers("mass2");
        double[] distances = table.numbers("distance_mpc");
        double[] fars = table.numbers("far");
        return IntStream.range(0, snrs.length)
                .mapToObj(i -> new Injected(
                        times.get(i),
                        populations.get(i),
                        new Outcome(
                                snrs[i],
                                Double.isNaN(heavier[i])
                                        ? Optional.empty()
                                        : Optional.of(new Merger(heavier[i], lighter[i], distances[i])),
                                Double.isNaN(fars[i]) ? Double.POSITIVE_INFINITY : fars[i])))
                .toList();
    }

    /** Those that the other run had too. Each keeps clear of its own candidates, so a few fall at other times. */
    static List<Injected> shared(List<Injected> own, List<Injected> other) {
        return IntStream.range(0, Math.min(own.size(), other.size()))
                .filter(i -> own.get(i).gps.equals(other.get(i).gps))
                .mapToObj(own::get)
                .toList();
    }

    static Efficiency efficiency(List<Injected> all, Predicate<Injected> chosen, double perYear) {
        List<Injected> members = all.stream().filter(chosen).toList();
        return new Efficiency(
                (int) members.stream()
                        .filter(one -> one.outcome.isFound(perYear))
                        .count(),
                members.size());
    }

    boolean hasSnr(double low, double high) {
        return outcome.networkSnr() >= low && outcome.networkSnr() < high;
    }

    /** In the detector's frame. */
    boolean hasMass(double low, double high) {
        return outcome.merger()
                .filter(merger -> merger.totalMass() >= low && merger.totalMass() < high)
                .isPresent();
    }

    /** Which tenth of its GPS second it falls in. */
    int tenth() {
        return gps.charAt(gps.indexOf('.') + 1) - '0';
    }
}
