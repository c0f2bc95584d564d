package org.madgrav.engine.coherent.chirplets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.coherent.Burst;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.settings.Settings;
import org.madgrav.kernels.Kernels;

class EventFinderTest {
    private static final CoherentSettings SETTINGS = CoherentSettings.from(Settings.defaults(), Stage.ALL);
    private static final ChirpletGrid GRID = ChirpletGrid.of(SETTINGS);

    private static final WhiteningFilter FLAT = flat();

    private static WhiteningFilter flat() {
        float[] asd = new float[Window.BINS];
        Arrays.fill(asd, 1);
        return new WhiteningFilter(asd, 20);
    }

    /** A chirplet at a sample from the window's centre. */
    private record Placed(Shape chirplet, int sample, double snr, double phase) {}

    private static Trace trace(Kernels kernels, long seed, double noise, Placed... shapes) {
        Random random = new Random(seed);
        double[] whitened = new double[PeakScan.SAMPLES];
        Arrays.setAll(whitened, i -> noise * random.nextGaussian());
        for (Placed shape : shapes) {
            ChirpletFilter filter = ChirpletFilter.of(shape.chirplet, SETTINGS);
            for (int k = 0; k < filter.taps().length / 2; k++) {
                whitened[whitened.length / 2 + shape.sample - filter.lead() + k] += shape.snr
                        * (Math.cos(shape.phase) * filter.taps()[2 * k]
                                + Math.sin(shape.phase) * filter.taps()[2 * k + 1]);
            }
        }
        short[] stored = new short[new Trace(SETTINGS).storedLength()];
        TraceMaker.Made made = new TraceMaker(GRID, kernels).make(whitened, FLAT, stored, 0);
        return new Trace(SETTINGS).load(stored, 0, made.step(), made.energy());
    }

    private static Trace clean(Placed... shapes) {
        return trace(Kernels.VECTOR, 0, 0, shapes);
    }

    private static List<Event> between(Trace h1, Trace l1) {
        return new EventFinder(GRID, Kernels.VECTOR).between(h1, l1);
    }

    private static Event loudest(Trace h1, Trace l1) {
        return Collections.max(between(h1, l1), Comparator.comparingDouble(Event::energy));
    }

    @Test
    void aChirpletBetweenTheGridsIsRecoveredAnywhereInTheSecond() {
        Random random = new Random(1);
        for (int trial = 0; trial < 40; trial++) {
            Chirplet chirplet = new Chirplet(
                    random.nextDouble(50, 130),
                    random.nextDouble(0.25, 0.45),
                    random.nextDouble(2, 8) * (trial % 2 * 2 - 1));
            int sample = trial < 2 ? 1023 * trial - 512 : random.nextInt(-512, 512);
            int delay = random.nextInt(-10, 11);
            double phase = random.nextDouble(7);
            Event event = loudest(
                    clean(new Placed(chirplet, sample, 12, phase)),
                    clean(new Placed(chirplet, sample + delay, 8, phase + Math.PI)));
            Burst burst = event.burst();
            assertThat(burst.snrH1()).isBetween(11f, 12.05f);
            assertThat(burst.snrL1()).isBetween(7.3f, 8.05f);
            assertThat(burst.delaySeconds() * Trace.RATE_HZ).isCloseTo(delay, within(1f));
            assertThat((double) burst.offsetSeconds()).isCloseTo((double) sample / Trace.RATE_HZ, within(0.05));
            assertThat(event.chirpGain() * chirplet.chirpRate()).isPositive();
            assertThat(event.antiPhaseEnergy()).isCloseTo(event.energy(), withinPercentage(2));
            assertThat(event.coherence()).isCloseTo(2 * 12 * 8f / (12 * 12 + 8 * 8), within(0.02f));
        }
    }

    @Test
    void whatOnlyOneDetectorHasOrHasTooLateIsNoEvent() {
        Chirplet blip = new Chirplet(120, 0.4, 0);
        assertThat(between(clean(new Placed(blip, 0, 50, 0)), clean())).isEmpty();
        assertThat(between(clean(new Placed(blip, 0, 10, 0)), clean(new Placed(blip, 30, 10, 0))))
                .allMatch(event -> event.fit().weakerEnergy() < 30);
    }

    @Test
    void theWrongPhaseAndWhatOneDetectorHasBesidesAreMeasured() {
        Chirplet blip = new Chirplet(80, 0.4, 0);
        Event same = loudest(clean(new Placed(blip, 0, 10, 0)), clean(new Placed(blip, 0, 10, 0)));
        assertThat(same.antiPhaseEnergy()).isLessThan(0.9f * same.energy());
        assertThat(same.residual().nullStream()).isZero();

        Chirplet tone = new Chirplet(200, 0.2, 0);
        Trace h1 = clean(new Placed(blip, 0, 20, 0), new Placed(tone, -100, 12, 0));
        Event lone = loudest(h1, clean(new Placed(blip, 0, 20, Math.PI)));
        assertThat(lone.residual().nullStream()).isGreaterThan(30);
        assertThat(lone.coherence()).isLessThan(0.9f);
        Event both = loudest(h1, clean(new Placed(blip, 0, 20, Math.PI), new Placed(tone, -100, 12, Math.PI)));
        assertThat(both.residual().nullStream()).isZero();
        assertThat(both.residual().before()).isGreaterThan(200);
        assertThat(both.residual().after()).isZero();
        assertThat(both.coherence()).isGreaterThan(0.99f);
    }

    @Test
    void aLouderGlitchInTheSameSecondDoesNotHideASignal() {
        Chirplet merger = new Chirplet(60, 0.4, 5);
        Trace h1 = clean(new Placed(merger, 200, 8, 0), new Placed(new Chirplet(150, 0.4, 0), -300, 80, 0));
        assertThat(loudest(h1, clean(new Placed(merger, 205, 8, Math.PI)))
                        .burst()
                        .offsetSeconds())
                .isCloseTo(0.2f, within(0.03f));
    }

    @Test
    void featuresAreTheSameWithPlainKernelsAndWithTheDetectorsSwapped() {
        Placed inH1 = new Placed(new Chirplet(70, 0.35, 6), -77, 14, 1);
        Placed inL1 = new Placed(inH1.chirplet, -72, 9, 4);
        for (int seed = 0; seed < 6; seed += 2) {
            Trace h1 = trace(Kernels.VECTOR, seed, 1, inH1);
            Trace l1 = trace(Kernels.VECTOR, seed + 1, 1, inL1);
            float[] features = EventFeature.row(EventFeature.ALL, loudest(h1, l1));
            // The sites are not mirror images, so the sky's features differ a little.
            List<EventFeature> even = EventFeature.ALL.stream()
                    .filter(feature -> !feature.name().startsWith("SKY"))
                    .toList();
            assertThat(EventFeature.row(even, loudest(l1, h1)))
                    .containsExactly(EventFeature.row(even, loudest(h1, l1)), within(0.01f));
            assertThat(new EventFinder(GRID, Kernels.PLAIN)
                            .between(trace(Kernels.PLAIN, seed, 1, inH1), trace(Kernels.PLAIN, seed + 1, 1, inL1)))
                    .anySatisfy(event -> assertThat(EventFeature.row(EventFeature.ALL, event))
                            .containsExactly(features, within(0.05f)));
        }
    }

    @Test
    void noiseThatIsLouderThanItsSpectrumSaysIsTurnedDown() {
        for (double level : new double[] {1, 3}) {
            double mean = IntStream.range(0, 30)
                    .mapToDouble(seed -> trace(Kernels.VECTOR, seed, level).peakEnergy)
                    .average()
                    .orElseThrow();
            assertThat(mean).isBetween(16.0, 30.0);
        }
    }
}
