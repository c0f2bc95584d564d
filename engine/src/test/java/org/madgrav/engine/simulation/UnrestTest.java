package org.madgrav.engine.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.hipparchus.stat.correlation.PearsonsCorrelation;
import org.hipparchus.stat.descriptive.rank.Median;
import org.hipparchus.stat.descriptive.rank.Percentile;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.testing.Shared;

class UnrestTest {
    private static final long START = SimulationSettings.DEFAULT_START_GPS;

    @Test
    void theGlitchRateWandersFromFewToHundredsAndPartlyAlikeInBothDetectors() {
        double[][] logRates = Arrays.stream(Detector.values())
                .map(detector -> LongStream.range(0, 2000)
                        .mapToDouble(i -> Math.log(new Unrest(1, detector).glitchesPerHour(START + 1000 * i)))
                        .toArray())
                .toArray(double[][]::new);
        DoubleSummaryStatistics rates =
                Arrays.stream(logRates[0]).map(Math::exp).summaryStatistics();
        assertThat(rates.getMin()).isBetween(5.0, 8.0);
        assertThat(rates.getMax()).isBetween(200.0, 300.0);
        assertThat(new PearsonsCorrelation().correlation(logRates[0], logRates[1]))
                .isBetween(0.3, 0.7);
    }

    @Test
    void itAddsGlitchesInBoutsAndLeavesTheOthersAsTheyWere() {
        SimulationSettings steady = SimulationSettings.of(2, 200_000).with(SimulationSettings.Glitches.perHour(5));
        List<Glitch> all =
                new Simulation(steady.realistic(true)).glitches(Detector.L1).toList();
        assertThat(all)
                .containsAll(new Simulation(steady).glitches(Detector.L1).toList())
                .isSortedAccordingTo(Comparator.comparingDouble(Glitch::gps));
        assertThat(all.size() * 3600.0 / 200_000).isBetween(60.0, 140.0);
        Map<Long, Long> arches = all.stream()
                .filter(glitch -> glitch.family() == GlitchFamily.ARCH)
                .collect(Collectors.groupingBy(glitch -> glitch.second() / 256, Collectors.counting()));
        assertThat(arches.values().stream().filter(count -> count > 25).count()).isBetween(10L, 40L);
    }

    @Test
    void theNoiseTakesItsLevelsAndAnySpanReadsTheSameSamples() {
        Spectrum flat = new Spectrum(new double[] {0, 2048}, new double[] {1, 1});
        StrainSource strain = new Simulation(SimulationSettings.of(3, 20_000)
                        .with(new SimulationSettings.Noise(flat, flat, 0))
                        .realistic(true))
                .strain(Detector.H1);
        Unrest unrest = new Unrest(3, Detector.H1);
        double[] long8 = new double[8 * 4096];
        double[] second = new double[4096];
        DoubleSummaryStatistics levels = new DoubleSummaryStatistics();
        for (long gps = START + 900; gps < START + 20_000; gps += 1800) {
            strain.read(new Segment(gps, gps + 8), long8);
            strain.read(new Segment(gps + 3, gps + 4), second);
            assertThat(second).isEqualTo(Arrays.copyOfRange(long8, 3 * 4096, 4 * 4096));
            double deviation =
                    new Median().evaluate(Arrays.stream(long8).map(Math::abs).toArray()) / 0.6745 / Math.sqrt(2048);
            assertThat(deviation).isCloseTo(unrest.level(1, gps + 4), within(0.04));
            levels.accept(deviation);
        }
        assertThat(levels.getMax() / levels.getMin()).isGreaterThan(1.15);
    }

    @Test
    void fittedGlitchesAreDistributedAsTheRealOnes() {
        CsvFile real = CsvFile.read(Shared.path("data/glitches/o3-short-glitch-fits.csv"));
        List<FittedGlitch> drawn =
                LongStream.range(0, 4000).mapToObj(FittedGlitch::drawn).toList();
        Map<String, ToDoubleFunction<FittedGlitch>> columns =
                Map.of("f0_hz", FittedGlitch::frequencyHz, "gamma", FittedGlitch::gamma, "snr", FittedGlitch::snr);
        columns.forEach((column, value) -> {
            for (double percent : new double[] {16, 50, 84}) {
                assertThat(new Percentile(percent)
                                .evaluate(drawn.stream().mapToDouble(value).toArray()))
                        .as(column + " at " + percent)
                        .isCloseTo(new Percentile(percent).evaluate(real.numbers(column)), withinPercentage(20));
            }
        });
    }
}
