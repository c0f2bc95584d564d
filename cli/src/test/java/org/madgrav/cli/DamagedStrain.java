package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.testing.StrainFixtures;

/** Simulated strain with loud mergers, to which a test does what users' conditioning does. Times count from its start. */
final class DamagedStrain {
    static final long START = SimulationSettings.DEFAULT_START_GPS;
    static final int RATE = 4096;

    /** A finished search. */
    record Found(Path run, Summary summary, CsvFile candidates) {
        static Found by(Path run, Object... arguments) {
            Invocation.of(
                            List.of("search", "--out", run, "--threads", 1),
                            List.of("--set", "slides.years=1e-6", "--set", "report.pictures=0"),
                            Arrays.stream(arguments)
                                    .flatMap(word ->
                                            word instanceof List<?> list ? list.stream() : List.of(word).stream())
                                    .toList())
                    .succeeded();
            return new Found(
                    run, Summary.read(run.resolve("summary.json")), CsvFile.read(run.resolve("candidates.csv")));
        }

        double[] times() {
            return Arrays.stream(candidates.numbers("gps"))
                    .map(gps -> gps - START)
                    .toArray();
        }

        double bestLnLambda() {
            return candidates.numbers("ln_lambda")[0];
        }

        String caution(int candidate) {
            return candidates.rows().get(candidate).get(candidates.header().indexOf("caution"));
        }

        String notes() {
            return String.join("\n", summary.notes());
        }

        /** The seconds that were skipped for a reason with these words. */
        long skipped(String words) {
            return summary.skipped().stream()
                    .filter(span -> span.reason().contains(words))
                    .mapToLong(span -> span.end() - span.start())
                    .sum();
        }

        void assertAccountsFor(int seconds) {
            List<Skipped> skipped = summary.skipped();
            assertThat(IntStream.range(1, skipped.size()))
                    .allMatch(i -> skipped.get(i).start() >= skipped.get(i - 1).end());
            assertThat(summary.analysedSeconds() + skipped(""))
                    .as("%s", skipped)
                    .isEqualTo(seconds);
        }
    }

    /** One detector's samples, and how they are to be stored. */
    final class Side {
        final double[] samples;
        private final Detector detector;
        private final TreeSet<Integer> cuts = new TreeSet<>(List.of(0, seconds));
        private final TreeSet<Integer> missing = new TreeSet<>();
        private final StringBuilder vetoes = new StringBuilder();
        private Consumer<double[]> eachFile = file -> {};

        Side(Detector detector, Simulation simulation) {
            this.detector = detector;
            samples = StrainFixtures.read(simulation.strain(detector), START, START + seconds);
        }

        void set(double from, double to, double value) {
            Arrays.fill(samples, sample(from), sample(to), value);
        }

        void scale(double from, double to, double gain) {
            IntStream.range(sample(from), sample(to)).forEach(i -> samples[i] *= gain);
        }

        /** Zeros, with a Hann taper outside each end. */
        void gate(double from, double to, double taper) {
            for (int i = sample(from - taper); i < sample(to + taper); i++) {
                double outside = Math.max(from - (double) i / RATE, (double) i / RATE - to);
                samples[i] *= outside <= 0 ? 0 : Math.pow(Math.sin(Math.PI / 2 * Math.min(1, outside / taper)), 2);
            }
        }

        /** Adds noise with the detector's own spectrum, so many times as strong. */
        void addNoise(double from, double to, double gain) {
            double[] more = StrainFixtures.read(
                    new Simulation(SimulationSettings.of(~seed - sample(from), seconds)).strain(detector),
                    START,
                    START + seconds);
            IntStream.range(sample(from), sample(to)).forEach(i -> samples[i] += gain * more[i]);
        }

        void veto(double from, double to) {
            vetoes.append(String.format(Locale.ROOT, "%.4f %.4f%n", START + from, START + to));
        }

        void newFileAt(int second) {
            cuts.add(second);
        }

        void withoutFiles(int from, int to) {
            cuts.addAll(List.of(from, to));
            IntStream.range(from, to).forEach(missing::add);
        }

        void highPassEachFile(double cornerHz) {
            eachFile = file -> highPass(file, cornerHz);
        }

        private int sample(double time) {
            return (int) Math.max(0, Math.min(samples.length, Math.round(time * RATE)));
        }

        private List<Object> write(Path folder) throws IOException {
            String name = detector.name().toLowerCase(Locale.ROOT);
            Path files = Files.createDirectories(folder.resolve(name));
            for (int from : cuts.headSet(seconds)) {
                if (!missing.contains(from)) {
                    double[] file = Arrays.copyOfRange(samples, from * RATE, cuts.higher(from) * RATE);
                    eachFile.accept(file);
                    StrainFixtures.gwpy(files.resolve(from + ".hdf5"), detector + ":STRAIN", START + from, RATE, file);
                }
            }
            List<Object> arguments = new ArrayList<>(List.of("--" + name, files));
            if (!vetoes.isEmpty()) {
                arguments.addAll(List.of("--vetoes-" + name, Files.writeString(folder.resolve(name + ".txt"), vetoes)));
            }
            return arguments;
        }
    }

    final int seconds;
    final double[] mergers;
    final Side h1;
    final Side l1;
    private final long seed;

    DamagedStrain(long seed, int seconds, int mergers, double snr) {
        this.seed = seed;
        this.seconds = seconds;
        Simulation simulation = new Simulation(SimulationSettings.of(seed, seconds)
                .with(SimulationSettings.Signals.of(mergers).atSnr(snr, snr).from(List.of(Population.STELLAR))));
        this.mergers = simulation
                .signals()
                .mapToDouble(signal -> signal.second() - START + signal.fraction())
                .toArray();
        h1 = new Side(Detector.H1, simulation);
        l1 = new Side(Detector.L1, simulation);
    }

    List<Side> both() {
        return List.of(h1, l1);
    }

    Found search(Path folder, Object... more) {
        try {
            Path own = Files.createTempDirectory(folder, "search");
            return Found.by(own.resolve("run"), h1.write(own), l1.write(own), "--set", "input.flags=[]", List.of(more));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** An eighth-order Butterworth filter, run forwards and backwards from rest. */
    static void highPass(double[] samples, double cornerHz) {
        double k = Math.tan(Math.PI * cornerHz / RATE);
        for (int pass = 0; pass < 8; pass++) {
            double damping = 2 * Math.sin(Math.PI * (2 * (pass % 4) + 1) / 16);
            double gain = 1 / (1 + damping * k + k * k);
            double first = 0;
            double second = 0;
            for (int n = 0; n < samples.length; n++) {
                int i = pass < 4 ? n : samples.length - 1 - n;
                double in = gain * samples[i];
                samples[i] = in + first;
                first = second - 2 * in - 2 * (k * k - 1) * gain * samples[i];
                second = in - (1 - damping * k + k * k) * gain * samples[i];
            }
        }
    }
}
