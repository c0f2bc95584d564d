package org.madgrav.engine.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.kernels.signal.RealFft;

class SharedNoiseTest {
    private static final int RATE = 4096;
    private static final long START = SimulationSettings.DEFAULT_START_GPS;
    private static final Segment SPAN = new Segment(START, START + SharedNoise.SPAN_SECONDS);

    private final SharedNoise test = new SharedNoise(BlockSettings.from(Settings.defaults()));
    private final double[] h1 = StrainFixtures.noise(1, 32 * RATE);
    private final double[] l1 = StrainFixtures.noise(2, 32 * RATE);

    private Optional<SharedNoise.Correlation> in(StrainSource first, StrainSource second, Segment span) {
        return test.in(
                new Observation(
                        first,
                        second,
                        Plan.of(List.of(span), 4, 256, Plan.Grid.SEGMENT),
                        Optional.empty(),
                        Optional.empty()),
                span);
    }

    private Optional<SharedNoise.Correlation> found() {
        return in(source(h1), source(l1), SPAN);
    }

    private static StrainSource source(double[] samples) {
        return StrainSource.of(List.of(SPAN), (span, into) -> System.arraycopy(samples, 0, into, 0, into.length));
    }

    @Test
    void aWeakShareIsFoundWithItsSignAndLag() {
        IntStream.range(40, l1.length).forEach(i -> l1[i] -= 0.15 * h1[i - 40]);
        SharedNoise.Correlation found = found().orElseThrow();
        assertThat(found.sigmas()).isNegative();
        assertThat(found.lagSeconds()).isCloseTo(40.0 / RATE, within(5e-4));
    }

    @Test
    void aShareOfOneBandIsFound() {
        RealFft fft = new RealFft(h1.length);
        List.of(h1, l1).forEach(fft::forward);
        System.arraycopy(h1, 2 * 32 * 25, l1, 2 * 32 * 25, 2 * 32 * 15);
        List.of(h1, l1).forEach(fft::inverse);
        assertThat(found().orElseThrow().bandHz().high()).isEqualTo(40);
    }

    @Test
    void aShareOfPartOfTheTimeIsFound() {
        System.arraycopy(h1, 3 * RATE, l1, 3 * RATE, 11 * RATE);
        assertThat(found()).isPresent();
    }

    @Test
    void linesThatBothDetectorsHaveAreNotNoise() {
        for (double hertz : new double[] {33.3, 50, 60, 100, 120, 180, 240, 300, 331.9}) {
            for (double[] strain : List.of(h1, l1)) {
                Arrays.setAll(strain, i -> strain[i] + 1e-20 * Math.sin(2 * Math.PI * hertz * i / RATE));
            }
        }
        assertThat(found()).isEmpty();
    }

    @Test
    void norAreVeryLoudMergersInQuickSuccession() {
        Simulation simulation = new Simulation(SimulationSettings.of(1, 100)
                .with(SimulationSettings.Signals.of(9).atSnr(100, 300)));
        for (long start = START; start < START + 100; start += 20) {
            assertThat(in(
                            simulation.strain(Detector.H1),
                            simulation.strain(Detector.L1),
                            new Segment(start, start + 20)))
                    .isEmpty();
        }
    }
}
