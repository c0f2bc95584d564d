package org.madgrav.engine.coherent.chirplets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.conditioning.Welch;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.kernels.Kernels;

class TraceWhitenerTest {
    private static final int SECONDS = 64;
    private final TraceWhitener whitener = new TraceWhitener(CoherentSettings.from(Settings.defaults(), Stage.ALL));
    private final double[] strain = new double[SECONDS * Window.RATE_HZ];

    TraceWhitenerTest() {
        Simulation simulation = new Simulation(SimulationSettings.of(1, SECONDS));
        simulation.strain(Detector.H1).read(simulation.settings().span(), strain);
    }

    private float[] asd() {
        return new Welch(Kernels.VECTOR)
                .asd(strain, IntStream.rangeClosed(0, SECONDS - 4).toArray());
    }

    private double[] whitened(float[] asd, int second) {
        double[] whitened = new double[PeakScan.SAMPLES];
        whitener.whiten(strain, second * Window.RATE_HZ, new WhiteningFilter(asd, 20), whitened);
        return whitened;
    }

    private double variance(float[] asd) {
        return IntStream.range(0, 20)
                .mapToObj(i -> whitened(asd, 2 * i))
                .flatMapToDouble(Arrays::stream)
                .map(value -> value * value)
                .average()
                .orElseThrow();
    }

    @Test
    void neighbouringWindowsAgreeWhereTheirTracesOverlap() {
        double[] early = whitened(asd(), 10);
        double[] late = whitened(asd(), 11);
        assertThat(Arrays.copyOfRange(early, 1280, 1792))
                .containsExactly(Arrays.copyOfRange(late, 256, 768), within(1e-3));
    }

    @Test
    void noiseHasUnitVarianceOverTheBandEvenWithAStrongTone() {
        double bandShare = (480 - 20) / 512.0;
        assertThat(variance(LineMask.widened(asd()))).isCloseTo(bandShare, withinPercentage(8));
        Arrays.setAll(strain, i -> strain[i] + 2e-21 * Math.sin(2 * Math.PI * 83.3 * i / Window.RATE_HZ));
        assertThat(variance(asd())).isGreaterThan(1.15 * bandShare);
        assertThat(variance(LineMask.widened(asd()))).isCloseTo(bandShare, withinPercentage(8));
    }
}
