package org.madgrav.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.inference.ChiSquareTest;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.sensitivity.Bins;
import org.madgrav.engine.sensitivity.Campaign;
import org.madgrav.engine.sensitivity.Cosmology;
import org.madgrav.engine.sensitivity.Efficiency;
import org.madgrav.engine.sensitivity.SensitiveVolume;
import org.madgrav.engine.sensitivity.VolumeTime;
import org.madgrav.engine.settings.Settings;

/** Compares the two profiles' campaigns in a folder that bench/profiles has filled, and draws efficiency.png there. */
public final class ProfileComparison {
    private static final double LIGHTEST = 30;
    private static final double HEAVIEST = 300;
    private static final Predicate<Injected> IN_RANGE = one -> one.hasMass(LIGHTEST, HEAVIEST);
    private static final double[] RATES_PER_YEAR = {1, 10, 100};

    private final Campaign campaign;
    private final Bins cells;
    private final List<Injected> coherent;
    private final List<Injected> paper;

    private ProfileComparison(Path folder, String name) {
        List<Double> levels = Stream.of(5, 6, 7, 8, 9, 10, 11, 12, 15, 20, 25, 30, 40, 50, 70, 100)
                .map(Integer::doubleValue)
                .toList();
        campaign = new Campaign(0, Population.MERGERS, levels, true);
        cells = campaign.snrCells();
        List<Injected> ours = Injected.read(folder.resolve("coherent-" + name + ".csv"));
        List<Injected> theirs = Injected.read(folder.resolve("paper-" + name + ".csv"));
        coherent = Injected.shared(ours, theirs);
        paper = Injected.shared(theirs, ours);
        print("%nSimulated %s: %d injections of %d are the same in both runs%n", name, paper.size(), theirs.size());
    }

    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[0]);
        ProfileComparison mergers = new ProfileComparison(folder, "mergers");
        mergers.printVolumes();
        mergers.printEfficiencies("masses 30-300", IN_RANGE);
        printDetails(Injected.read(folder.resolve("coherent-mergers.csv")));
        ProfileComparison others = new ProfileComparison(folder, "others");
        for (String population : List.of("sine-gaussian", "white-noise-burst", "low-mass")) {
            others.printEfficiencies(population, one -> one.population().equals(population));
        }
        EfficiencyPlot plot =
                new EfficiencyPlot("Simulated: mergers of total mass 30 to 300", mergers.campaign.snrLevels());
        for (double perYear : new double[] {1, 10}) {
            plot.add("coherent", perYear, mergers.curve(mergers.coherent, IN_RANGE, perYear));
            plot.add("paper, authors' weights", perYear, mergers.curve(mergers.paper, IN_RANGE, perYear));
        }
        plot.write(folder.resolve("efficiency.png"));
    }

    private void printVolumes() {
        for (double perYear : RATES_PER_YEAR) {
            VolumeTime ours = volume(coherent, perYear);
            VolumeTime theirs = volume(paper, perYear);
            print(
                    "far < %3.0f a year, Gpc³: coherent %.3f ± %.3f, paper %.4f ± %.4f, ratio %s (%.0f effective samples)%n",
                    perYear,
                    ours.gpc3Years(),
                    ours.errorGpc3Years(),
                    theirs.gpc3Years(),
                    theirs.errorGpc3Years(),
                    ours.over(theirs, 0)
                            .map(ratio -> String.format(Locale.ROOT, "%.1f ± %.1f", ratio.value(), ratio.error()))
                            .orElse("infinite"),
                    ours.effectiveSamples());
        }
    }

    private VolumeTime volume(List<Injected> injections, double perYear) {
        Settings settings = Settings.defaults();
        Cosmology cosmology = new Cosmology(
                settings.number("sensitivity.hubble-km-s-mpc"), settings.number("sensitivity.omega-matter"));
        return new SensitiveVolume(
                        campaign, injections.stream().map(Injected::outcome).toList(), cosmology)
                .volumeTime(Bins.of(LIGHTEST, HEAVIEST), perYear, 1)
                .get(0);
    }

    private List<Efficiency> curve(List<Injected> injections, Predicate<Injected> chosen, double perYear) {
        return IntStream.range(0, cells.count())
                .mapToObj(cell -> Injected.efficiency(
                        injections, chosen.and(one -> one.hasSnr(cells.low(cell), cells.high(cell))), perYear))
                .toList();
    }

    private void printEfficiencies(String title, Predicate<Injected> chosen) {
        print("%n%-22s", title + ", SNR");
        campaign.snrLevels().forEach(snr -> print("%5.0f", snr));
        for (double perYear : RATES_PER_YEAR) {
            for (boolean ours : new boolean[] {true, false}) {
                print("%n  %-8s < %3.0f a year", ours ? "coherent" : "paper", perYear);
                curve(ours ? coherent : paper, chosen, perYear).forEach(cell -> print("%5.2f", cell.fraction()));
            }
        }
        print("%n");
    }

    private static void printDetails(List<Injected> all) {
        print("%nThe coherent profile's whole campaign, at far < 1 a year%n");
        printShare("SNR 9.5-10.5", all, IN_RANGE.and(one -> one.hasSnr(9.5, 10.5)));
        printShare("SNR 50 and above", all, IN_RANGE.and(one -> one.hasSnr(50, Double.POSITIVE_INFINITY)));
        double[] masses = {20, 30, 50, 80, 120, 200, 300, 400};
        IntStream.range(1, masses.length)
                .forEach(i -> printShare(
                        "SNR 9.5-10.5, mass " + (int) masses[i - 1] + "-" + (int) masses[i],
                        all,
                        one -> one.hasSnr(9.5, 10.5) && one.hasMass(masses[i - 1], masses[i])));
        long[][] counts = IntStream.range(0, 10)
                .mapToObj(tenth ->
                        Injected.efficiency(all, IN_RANGE.and(one -> one.hasSnr(7.5, 13.4) && one.tenth() == tenth), 1))
                .map(cell -> new long[] {cell.found(), cell.injected() - cell.found()})
                .toArray(long[][]::new);
        print("SNR 7.5-13.4, by tenth of the second:");
        Arrays.stream(counts).forEach(cell -> print(" %.2f", (double) cell[0] / (cell[0] + cell[1])));
        print("; χ² test of no dependence: p = %.2f%n", new ChiSquareTest().chiSquareTest(counts));
    }

    private static void printShare(String title, List<Injected> all, Predicate<Injected> chosen) {
        Efficiency share = Injected.efficiency(all, chosen, 1);
        print("%s: %.3f (%.3f-%.3f) of %d%n", title, share.fraction(), share.low(), share.high(), share.injected());
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void print(String format, Object... values) {
        System.out.printf(Locale.ROOT, format, values);
    }
}
