package org.madgrav.engine.coherent.chirplets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.conditioning.Welch;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Injection;
import org.madgrav.engine.injections.Injector;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.injections.Transient;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.GlitchFamily;
import org.madgrav.engine.simulation.GlitchShapes;
import org.madgrav.engine.simulation.NoiseCurve;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.SlidingProjection;

class SweepTest {
    private static final CoherentSettings SETTINGS = CoherentSettings.from(Settings.defaults(), Stage.ALL);
    private static final ChirpletGrid GRID = ChirpletGrid.of(SETTINGS);
    private static final Spectrum O3 = NoiseCurve.O3.withLines(Detector.H1);
    private static final WhiteningFilter FILTER = new WhiteningFilter(LineMask.widened(asd()), 20);

    private final TraceMaker maker = new TraceMaker(GRID, Kernels.fastest());
    private final TraceWhitener whitener = new TraceWhitener(SETTINGS);

    private static float[] asd() {
        double[] exact = O3.asdOnGrid(0.25, Window.BINS);
        float[] asd = new float[exact.length];
        IntStream.range(0, asd.length).forEach(k -> asd[k] = (float) exact[k]);
        return asd;
    }

    private Trace trace(double[] strain, int at, WhiteningFilter filter) {
        double[] whitened = new double[Window.SAMPLES];
        whitener.whiten(strain, at, filter, whitened);
        Trace trace = new Trace(SETTINGS);
        short[] stored = new short[trace.storedLength()];
        TraceMaker.Made made = maker.make(whitened, filter, stored, 0);
        return trace.load(stored, 0, made.step(), made.energy());
    }

    /** Without noise, and peaking a fifth of a second after the window's centre. */
    private Trace trace(Injection injection, Detector detector) {
        double[] strain = new double[Window.SAMPLES];
        injection.addTo(detector, strain, new Segment(0, Window.SECONDS), 2, 0.2);
        return trace(strain, 0, FILTER);
    }

    private Event event(Injection injection) {
        return Collections.max(
                new EventFinder(GRID, Kernels.fastest())
                        .between(trace(injection, Detector.H1), trace(injection, Detector.L1)),
                Comparator.comparingDouble(Event::energy));
    }

    private static Stream<Injection> mergers(Population population, double lightest, double heaviest) {
        return LongStream.range(0, 2000)
                .mapToObj(index -> new Injector(3).draw(index, population, 20, O3, O3))
                .filter(one ->
                        Math.min(one.parameters().snrH1(), one.parameters().snrL1()) > 9)
                .filter(one -> one.parameters()
                        .merger()
                        .filter(merger -> merger.totalMass() > lightest && merger.totalMass() < heaviest)
                        .isPresent())
                .limit(10);
    }

    @ParameterizedTest
    @CsvSource({"20,45,0.78", "60,100,0.87", "150,240,0.87"})
    void oneShapeHoldsMostOfAMergerWithoutSpinAndGivesItsTimeAndDelay(double lightest, double heaviest, double least) {
        double share = mergers(Population.STELLAR, lightest, heaviest)
                .mapToDouble(merger -> {
                    Event event = event(merger);
                    assertThat((double) event.burst().offsetSeconds()).isCloseTo(0.2, within(0.04));
                    assertThat((double) event.burst().delaySeconds())
                            .isCloseTo(merger.parameters().livingstonLagSeconds(), within(0.0045));
                    return event.energy() / 400;
                })
                .average()
                .orElseThrow();
        assertThat(share).isBetween(least, 1.0);
    }

    @Test
    void aPeakRisesIfItIsAMergerAndNotIfItIsAGlitchOrLiesBesideOne() {
        assertThat(mergers(Population.SPINNING, 30, 80))
                .allMatch(merger -> trace(merger, Detector.H1).rising());
        Draws draws = new Draws(1, "glitches", 0);
        int rising = 0;
        for (int i = 0; i < 60; i++) {
            Transient shape = GlitchShapes.of(GlitchFamily.O3_FIT.draw(Detector.H1, 0, 0, draws));
            double[] strain = new double[Window.SAMPLES];
            shape.addTo(strain, new Segment(0, Window.SECONDS), 1, draws.uniform(0.1, 1.5), 60 / shape.snr(O3));
            rising += trace(strain, 0, FILTER).rising() ? 1 : 0;
        }
        assertThat(rising).isLessThan(3);
    }

    @Test
    void aRisingPeakMayHaveAPartnerThatIsTooWeakForAnother() {
        Injection merger = mergers(Population.SPINNING, 50, 70).findFirst().orElseThrow();
        Injection faint = new Injection(
                merger.parameters(),
                merger.h1(),
                merger.l1(),
                merger.gain() * 3.6 / merger.parameters().snrL1());
        assertThat(new EventFinder(GRID, Kernels.fastest())
                        .between(trace(merger, Detector.H1), trace(faint, Detector.L1)))
                .singleElement()
                .satisfies(event ->
                        assertThat((double) event.fit().weakerEnergy()).isBetween(9.0, SETTINGS.minPartnerEnergy()));
    }

    @Test
    void theMetricGivesTheEnergyThatANeighbourLoses() {
        List<SweepLattice.Point> points =
                new SweepLattice(SETTINGS, SETTINGS.sweeps().orElseThrow()).points;
        Random random = new Random(2);
        for (int trial = 0; trial < 20; trial++) {
            SweepLattice.Point point = points.get(random.nextInt(points.size()));
            Sweep one = point.sweep();
            double early = one.earlySeconds()
                    + random.nextDouble(-0.2, 0.2) / point.metric().earlyRadians();
            double late = one.lateSeconds()
                    + random.nextDouble(-0.1, 0.1) / point.metric().lateRadians();
            Sweep other = new Sweep(
                    one.lowHz(), one.highHz(), early, late, point.metric().centreSeconds(early, late));
            double[] a = one.conjugateSpectrum(SETTINGS, 0.5, 40, 920);
            double[] b = other.conjugateSpectrum(SETTINGS, 0.5, 40, 920);
            double re =
                    IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
            double im = IntStream.range(0, a.length)
                    .mapToDouble(i -> (i % 2 == 0 ? 1 : -1) * a[i] * b[i ^ 1])
                    .sum();
            double expected = Math.pow(point.metric().radiansBetween(one, other), 2);
            assertThat(1 - re * re - im * im).isCloseTo(expected, within(0.004 + 0.4 * expected));
        }
    }

    @Test
    void chiSquaredIsNearOneInNoise() {
        Random random = new Random(4);
        Trace trace = new Trace(SETTINGS);
        ChirpletFilter filter = grid(0.3);
        double mean = DoubleStream.generate(() -> {
                    IntStream.range(0, trace.samples().length)
                            .forEach(i -> trace.samples()[i] = (float) random.nextGaussian());
                    float[] out = new float[2 * SlidingProjection.STARTS];
                    Kernels.PLAIN
                            .slidingProjection()
                            .project(trace.samples(), Trace.CENTRE - filter.lead(), filter.taps(), out);
                    return filter.chiSquared(trace, new Fit.Side(Trace.CENTRE, out[0], out[SlidingProjection.STARTS]));
                })
                .limit(300)
                .average()
                .orElseThrow();
        assertThat(mean).isCloseTo(1, within(0.1));
    }

    private static ChirpletFilter grid(double earlySeconds) {
        return ChirpletFilter.of(new Sweep(38, 400, earlySeconds, 0.005, earlySeconds / 3), SETTINGS);
    }

    @Test
    void aBurstThatNoShapeFitsIsStillCorrelatedUnlessTheDetectorsSeeDifferentOnes() {
        Injector injector = new Injector(5);
        double same = 0;
        double different = 0;
        for (int i = 0; i < 10; i++) {
            Trace h1 = trace(injector.draw(i, Population.WHITE_NOISE_BURST, 60, O3, O3), Detector.H1);
            same += new CrossPower()
                            .around(
                                    Trace.CENTRE + 200,
                                    h1,
                                    trace(injector.draw(i, Population.WHITE_NOISE_BURST, 60, O3, O3), Detector.L1))
                            .correlation()
                    / 10;
            different += new CrossPower()
                            .around(
                                    Trace.CENTRE + 200,
                                    h1,
                                    trace(injector.draw(i + 50, Population.WHITE_NOISE_BURST, 60, O3, O3), Detector.L1))
                            .correlation()
                    / 10;
        }
        assertThat(same).isBetween(0.7, 1.0);
        assertThat(different).isLessThan(0.4);
    }

    @Test
    void aSpectrumFromHalfAMinuteLeavesTheNoiseLouderUnlessItIsSmoothed() {
        StrainSource noise = new Simulation(
                        SimulationSettings.of(6, 4096).with(new SimulationSettings.Noise(O3, O3, 0)))
                .strain(Detector.H1);
        double[] strain = new double[64 * Window.RATE_HZ];
        double[] whitened = new double[Window.SAMPLES];
        noise.read(
                new Segment(
                        noise.segments().get(0).start(), noise.segments().get(0).start() + 64),
                strain);
        float[] estimate = new Welch(Kernels.fastest())
                .asd(strain, IntStream.rangeClosed(0, 28).toArray());
        ToDoubleFunction<float[]> variance = asd -> {
            WhiteningFilter filter = new WhiteningFilter(asd, 20);
            return IntStream.range(0, 15)
                    .mapToDouble(i -> {
                        whitener.whiten(strain, (32 + 2 * i) * Window.RATE_HZ, filter, whitened);
                        return Arrays.stream(whitened, 0, PeakScan.SAMPLES)
                                .map(x -> x * x)
                                .sum();
                    })
                    .sum();
        };
        double exact = variance.applyAsDouble(LineMask.widened(asd()));
        double rough = variance.applyAsDouble(LineMask.widened(estimate)) / exact;
        double smooth = variance.applyAsDouble(LineMask.smoothed(estimate)) / exact;
        assertThat(rough).isGreaterThan(1.05);
        assertThat(smooth).isCloseTo(1, within(0.035));
    }
}
