package org.madgrav.engine.waveforms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.simulation.NoiseCurve;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.testing.Shared;

/**
 * Against LALSuite's IMRPhenomXHM and IMRPhenomXPHM, on both polarisations together, from 20 Hz in H1's O3-like noise.
 * Each case prints its mismatch, and beside it the match of IMRPhenomPv2 at its best time and orbital phase.
 */
class HigherModeReferenceTest {
    private static final FrequencyGrid GRID = new FrequencyGrid(0.25, 20, 1024);
    private static final double[] ASD = NoiseCurve.O3.smooth(Detector.H1).asdOnGrid(0.25, 4096);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "XHM_01", "XHM_02", "XHM_03", "XPHM_01", "XPHM_02", "XPHM_03", "XPHM_04", "XPHM_05", "XPHM_06",
                "XPHM_07", "XPHM_08"
            })
    void matchesWithNoFreedomInTimeOrPhase(String name) {
        try (HdfFile file = new HdfFile(Shared.path("reference/waveforms/waveforms.h5"))) {
            Group group = (Group) file.getChild("IMRPhenom" + name);
            Polarisations theirs = new Polarisations(0.25, read(group, "hp"), read(group, "hc"));
            Binary binary = ReferenceTest.binary(group);
            Polarisations ours = PhenomXphm.waveform(binary, GRID);
            double[] product = product(theirs, ours);
            double overlap = IntStream.range(0, product.length / 2)
                    .mapToDouble(k -> product[2 * k])
                    .sum();
            double mismatch = 1 - overlap / Math.sqrt(power(ours) * power(theirs));
            double dominantOnly = bestMatch(theirs, PhenomPv2.waveform(binary, GRID));
            System.out.printf(Locale.ROOT, "%s: mismatch %.1e; Pv2 matches to %.3f%n", name, mismatch, dominantOnly);

            assertThat(mismatch).isBetween(-1e-12, 1e-7);
            assertThat(Math.sqrt(power(ours) / power(theirs))).isCloseTo(1, within(2e-4));
            assertThat(dominantOnly).isBetween(0.5, 0.999);
        }
    }

    /** With one mode, the orbital phase is an overall phase, so the best is the modulus of the complex overlap. */
    private static double bestMatch(Polarisations theirs, Polarisations ours) {
        double[] product = product(theirs, ours);
        double[] rotated = new double[product.length];
        Arrays.setAll(rotated, i -> i % 2 == 0 ? product[i + 1] : -product[i - 1]);
        double[] real = new FrequencySeries(0.25, product).samples();
        double[] imaginary = new FrequencySeries(0.25, rotated).samples();
        double largest = IntStream.range(0, real.length)
                .mapToDouble(i -> Math.hypot(real[i], imaginary[i]))
                .max()
                .orElseThrow();
        // The inverse transform is 2·Δf·Re Σ, and Δf is ¼ Hz.
        return 2 * largest / Math.sqrt(power(ours) * power(theirs));
    }

    private static double power(Polarisations wave) {
        return IntStream.range(80, Math.min(ASD.length, wave.plus().bins()))
                .mapToDouble(k -> (wave.plus().power(k) + wave.cross().power(k)) / (ASD[k] * ASD[k]))
                .sum();
    }

    private static double[] product(Polarisations a, Polarisations b) {
        double[] product = new double[2 * Math.min(a.plus().bins(), b.plus().bins())];
        for (boolean plus : new boolean[] {true, false}) {
            double[] x = (plus ? a.plus() : a.cross()).values();
            double[] y = (plus ? b.plus() : b.cross()).values();
            for (int i = 160; i < product.length; i += 2) {
                product[i] += (x[i] * y[i] + x[i + 1] * y[i + 1]) / (ASD[i / 2] * ASD[i / 2]);
                product[i + 1] += (x[i + 1] * y[i] - x[i] * y[i + 1]) / (ASD[i / 2] * ASD[i / 2]);
            }
        }
        return product;
    }

    private static double[] read(Group group, String polarisation) {
        double[] real = (double[]) ((Dataset) group.getChild(polarisation + "_real")).getData();
        double[] imaginary = (double[]) ((Dataset) group.getChild(polarisation + "_imag")).getData();
        return IntStream.range(0, 2 * real.length)
                .mapToDouble(i -> i % 2 == 0 ? real[i / 2] : imaginary[i / 2])
                .toArray();
    }
}
