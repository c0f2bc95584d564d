package org.madgrav.bench;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.madgrav.engine.report.CsvFile;

/**
 * Predicts how many of a list of known events a search would find, from the efficiency that {@code sensitivity} measured in bins
 * of source-frame mass and SNR. An event that is lighter than every bin counts as missed.
 */
public final class CataloguePrediction {
    private CataloguePrediction() {}

    /** Takes a run folder, and a table with the columns run, total_mass_source and network_snr. */
    public static void main(String[] arguments) {
        CsvFile cells = CsvFile.read(Path.of(arguments[0], "efficiency.csv"));
        CsvFile events = CsvFile.read(Path.of(arguments[1]));
        double[] masses = events.numbers("total_mass_source");
        double[] snrs = events.numbers("network_snr");
        List<String> runs = events.texts("run");
        IntStream.range(0, masses.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        runs::get,
                        TreeMap::new,
                        Collectors.summarizingDouble(i -> efficiency(cells, masses[i], snrs[i]))))
                .forEach((run, found) -> System.out.printf(
                        Locale.ROOT,
                        "%s: %.1f of %d predicted, a share of %.3f%n",
                        run,
                        found.getSum(),
                        found.getCount(),
                        found.getAverage()));
    }

    /** That of the mass bin's cell whose SNR is nearest. */
    private static double efficiency(CsvFile cells, double mass, double snr) {
        double[] lows = cells.numbers("mass_low");
        double[] highs = cells.numbers("mass_high");
        double[] snrs = cells.numbers("snr");
        double[] found = cells.numbers("efficiency");
        return IntStream.range(0, snrs.length)
                .filter(i -> lows[i] <= mass && mass < highs[i] && Double.isFinite(found[i]))
                .boxed()
                .min(Comparator.comparingDouble(i -> Math.abs(snrs[i] - snr)))
                .map(i -> found[i])
                .orElse(0.0);
    }
}
