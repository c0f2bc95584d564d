package org.madgrav.engine.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.madgrav.engine.testing.Refusals.assertRefused;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.injections.Transient;
import org.madgrav.engine.simulation.SimulationSettings.Glitches;
import org.madgrav.engine.simulation.SimulationSettings.Signals;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.waveforms.FrequencySeries;

class SimulationTest {
    private static final long START = SimulationSettings.DEFAULT_START_GPS;
    private static final SimulationSettings QUIET = SimulationSettings.of(11, 256);

    @Test
    void anySpanReadsTheSameSamples() {
        SimulationSettings busy =
                QUIET.with(Glitches.perHour(900)).with(Signals.of(6).from(Population.MERGERS));
        double[] whole = read(busy, Detector.L1, 0, 128);
        for (int from = 0; from < 120; from += 7) {
            int seconds = 1 + from % 5;
            assertThat(read(busy, Detector.L1, from, seconds))
                    .isEqualTo(Arrays.copyOfRange(whole, from * 4096, (from + seconds) * 4096));
        }
    }

    @Test
    void noiseHasItsSpectrumFromTheSeismicWallToNyquist() {
        SimulationSettings steady = QUIET.with(
                new SimulationSettings.Noise(QUIET.noise().h1(), QUIET.noise().l1(), 0));
        for (Detector detector : Detector.values()) {
            double[] strain = read(steady, detector, 0, 256);
            for (double[] band : new double[][] {{5, 10}, {10, 14}, {20, 30}, {58, 62}, {70, 300}, {1600, 2040}}) {
                assertThat(relativePower(strain, steady.noise().spectrum(detector), band[0], band[1]))
                        .as(detector + " from " + band[0] + " Hz")
                        .isCloseTo(1, within(5 / Math.sqrt(256 * (band[1] - band[0]))));
            }
        }
    }

    @Test
    void noiseIsSteadyAcrossBlocksAndIndependentBetweenDetectorsAndSeeds() {
        Spectrum flat = new Spectrum(new double[] {0, 2048}, new double[] {1, 1});
        SimulationSettings.Noise white = new SimulationSettings.Noise(flat, flat, 0);
        double[] h1 = read(QUIET.with(white), Detector.H1, 0, 32);
        for (int second = 0; second < 32; second++) {
            double[] part = Arrays.copyOfRange(h1, second * 4096, (second + 1) * 4096);
            assertThat(meanProduct(part, part)).isCloseTo(2048, withinPercentage(9));
        }
        assertThat(meanProduct(h1, read(QUIET.with(white), Detector.L1, 0, 32)) / 2048)
                .isCloseTo(0, within(0.012));
        assertThat(meanProduct(h1, read(SimulationSettings.of(12, 32).with(white), Detector.H1, 0, 32)) / 2048)
                .isCloseTo(0, within(0.012));
    }

    @Test
    void noiseDriftsByTheStatedAmount() {
        SimulationSettings drifting = SimulationSettings.of(3, 100_000)
                .with(new SimulationSettings.Noise(
                        QUIET.noise().h1(), QUIET.noise().l1(), 0.1));
        Spectrum mean = drifting.noise().h1();
        DoubleSummaryStatistics squares = IntStream.range(0, 60)
                .mapToDouble(i -> relativePower(read(drifting, Detector.H1, i * 1237, 4), mean, 600, 900))
                .map(power -> Math.pow(Math.sqrt(power) - 1, 2))
                .summaryStatistics();
        assertThat(Math.sqrt(squares.getAverage())).isCloseTo(0.1, within(0.03));
    }

    @Test
    void holdsNothingUnlessAsked() {
        Simulation simulation = new Simulation(QUIET);
        assertThat(simulation.signals()).isEmpty();
        assertThat(simulation.glitches(Detector.H1)).isEmpty();
        assertThat(simulation.notes()).isEmpty();
    }

    @Test
    void signalsAreInTheStrainAsTheTruthSays() {
        SimulationSettings loud =
                SimulationSettings.of(11, 32).with(Signals.of(1).atSnr(25, 25));
        SimulatedSignal truth = new Simulation(loud).signals().findFirst().orElseThrow();
        for (Detector detector : Detector.values()) {
            double[] added = added(loud, detector, 0, 32);
            assertThat(snr(added, detector))
                    .isCloseTo(
                            detector.pick(
                                    truth.parameters().snrH1(),
                                    truth.parameters().snrL1()),
                            withinPercentage(0.5));
            assertThat(START + loudestSample(added) / 4096.0).isCloseTo(truth.gps(), within(0.03));
        }
        assertThat(truth.parameters().networkSnr()).isEqualTo(25);
    }

    @Test
    void signalsKeepClearOfEachOtherAndTheEnds() {
        double previous = START;
        for (SimulatedSignal signal :
                new Simulation(QUIET.with(Signals.of(27))).signals().toList()) {
            assertThat(signal.gps() - previous).isGreaterThanOrEqualTo(8);
            assertThat(signal.parameters().networkSnr()).isBetween(10.0, 30.0);
            previous = signal.gps();
        }
        assertThat(previous).isBetween(START + 240.0, START + 248.0);
        assertRefused(() -> new Simulation(QUIET.with(Signals.of(28))), "signals", "260 s");
    }

    @Test
    void everyFamilyIsInTheStrainAsTheTruthSays() {
        for (GlitchFamily family : GlitchFamily.values()) {
            SimulationSettings settings = SimulationSettings.of(11, 100_000).with(new Glitches(0.5, List.of(family)));
            for (Glitch glitch :
                    new Simulation(settings).glitches(Detector.L1).limit(2).toList()) {
                double[] added = added(settings, Detector.L1, (int) (glitch.second() - START) - 16, 32);
                assertThat(snr(added, Detector.L1)).as(family.label()).isCloseTo(glitch.snr(), withinPercentage(1));
                // The untrained ones repeat, and may be loudest in any repeat.
                assertThat(loudestSample(added) / 4096.0)
                        .isCloseTo(16 + glitch.fraction(), within(GlitchFamily.UNTRAINED.contains(family) ? 0.9 : 0.1));
            }
        }
    }

    @Test
    void glitchTimesArePoissonAndIndependent() {
        Simulation simulation = new Simulation(SimulationSettings.of(5, 360_000).with(Glitches.perHour(60)));
        List<Glitch> h1 = simulation.glitches(Detector.H1).toList();
        assertThat(h1.size()).isCloseTo(6000, within(300));
        long longGaps = IntStream.range(1, h1.size())
                .filter(i -> h1.get(i).gps() - h1.get(i - 1).gps() > 60)
                .count();
        assertThat(longGaps / (double) h1.size()).isCloseTo(Math.exp(-1), within(0.025));
        List<Long> seconds = h1.stream().map(Glitch::second).toList();
        assertThat(simulation
                        .glitches(Detector.L1)
                        .filter(glitch -> seconds.contains(glitch.second()))
                        .count())
                .isBetween(60L, 140L);
    }

    private static double[] read(SimulationSettings settings, Detector detector, int from, int seconds) {
        double[] strain = new double[seconds * 4096];
        new Simulation(settings).strain(detector).read(new Segment(START + from, START + from + seconds), strain);
        return strain;
    }

    private static double[] added(SimulationSettings settings, Detector detector, int from, int seconds) {
        double[] strain = read(settings, detector, from, seconds);
        double[] noise = read(settings.with(Signals.of(0)).with(Glitches.perHour(0)), detector, from, seconds);
        Arrays.setAll(strain, i -> strain[i] - noise[i]);
        return strain;
    }

    private static double snr(double[] strain, Detector detector) {
        return new Transient(FrequencySeries.ofSamples(strain), 0)
                .snr(QUIET.noise().spectrum(detector));
    }

    private static int loudestSample(double[] strain) {
        return IntStream.range(0, strain.length)
                .reduce(0, (best, i) -> Math.abs(strain[i]) > Math.abs(strain[best]) ? i : best);
    }

    private static double meanProduct(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum() / a.length;
    }

    /** The mean of a Hann periodogram over the expected PSD. */
    private static double relativePower(double[] strain, Spectrum expected, double lowHz, double highHz) {
        double[] windowed = new double[strain.length];
        Arrays.setAll(windowed, i -> strain[i] * (1 - Math.cos(2 * Math.PI * i / strain.length)) / Math.sqrt(1.5));
        FrequencySeries series = FrequencySeries.ofSamples(windowed);
        return IntStream.range((int) (lowHz / series.stepHz()), (int) (highHz / series.stepHz()))
                .mapToDouble(
                        k -> 2 * series.stepHz() * series.power(k) / Math.pow(expected.asdAt(k * series.stepHz()), 2))
                .average()
                .orElseThrow();
    }
}
