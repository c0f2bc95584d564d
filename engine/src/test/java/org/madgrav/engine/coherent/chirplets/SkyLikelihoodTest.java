package org.madgrav.engine.coherent.chirplets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.Function;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.waveforms.Antenna;
import org.madgrav.engine.waveforms.SkyDirection;
import org.madgrav.kernels.signal.SlidingProjection;

class SkyLikelihoodTest {
    /** L1 has its SNR at one delay alone, as for a very broad wavelet. */
    private static float lnMean(double snrH1, double snrL1, double phase, int delay, double sensitivity) {
        Fit.Side h1 = new Fit.Side(0, (float) snrH1, 0);
        Fit.Side l1 = new Fit.Side(delay, (float) (snrL1 * Math.cos(phase)), (float) (snrL1 * Math.sin(phase)));
        Fit fit = new Fit(0, h1, l1);
        float[] other = new float[2 * SlidingProjection.STARTS];
        int at = SlidingProjection.STARTS / 2 + (fit.h1Leads() ? delay : -delay);
        other[at] = (fit.h1Leads() ? l1 : h1).re();
        other[SlidingProjection.STARTS + at] = (fit.h1Leads() ? l1 : h1).im();
        return SkyLikelihood.ISOTROPIC.lnMeanOverLargest(fit, other, 10, sensitivity);
    }

    @Test
    void itAgreesWithASumOverRandomSources() {
        Random random = new Random(1);
        double[][] cases = {{6, 5, Math.PI, 0, 1}, {6, 5, 2.4, 4, 1}, {4, 7, 3.5, -6, 1.5}, {7, 4, 1.5, 8, 0.7}};
        double[] sums = new double[cases.length];
        double[] totals = new double[cases.length];
        for (int source = 0; source < 100_000; source++) {
            SkyDirection sky = new SkyDirection(
                    random.nextDouble(2 * Math.PI), Math.asin(random.nextDouble(-1, 1)), random.nextDouble(Math.PI));
            double cosine = random.nextDouble(-1, 1);
            Function<Detector, Complex> amplitude = detector -> new Complex(
                    Antenna.response(detector, sky).plus() * (1 + cosine * cosine) / 2,
                    Antenna.response(detector, sky).cross() * cosine);
            Complex h1 = amplitude.apply(Detector.H1);
            Complex equal = amplitude.apply(Detector.L1);
            long delay = Math.round(Trace.RATE_HZ * Antenna.livingstonLagSeconds(sky));
            for (int i = 0; i < cases.length; i++) {
                double[] one = cases[i];
                Complex l1 = equal.multiply(one[4]);
                double size = Math.hypot(h1.norm(), l1.norm());
                Complex zL1 = new Complex(Math.cos(one[2]), Math.sin(one[2])).multiply(one[1]);
                boolean h1Leads = one[0] >= one[1];
                Complex overlap = h1.conjugate()
                        .multiply(h1Leads || delay == one[3] ? one[0] : 0)
                        .add(l1.conjugate().multiply(zL1).multiply(!h1Leads || delay == one[3] ? 1 : 0));
                sums[i] += Math.pow(size, 3)
                        * Math.exp((Math.pow(overlap.norm() / size, 2) - one[0] * one[0] - one[1] * one[1]) / 2);
                totals[i] += Math.pow(size, 3);
            }
        }
        for (int i = 0; i < cases.length; i++) {
            double[] one = cases[i];
            // Each cell of phase and amplitude ratio stands for all its sources.
            assertThat(lnMean(one[0], one[1], one[2], (int) one[3], one[4]) - Math.log(sums[i] / totals[i]))
                    .isBetween(-0.5, 0.5);
        }
    }

    @Test
    void itPrefersOppositePhasesAndTheLouderSignalInTheBetterDetector() {
        assertThat(lnMean(6, 6, Math.PI, 0, 1)).isGreaterThan(lnMean(6, 6, 0, 0, 1) + 4);
        assertThat(lnMean(4, 9, Math.PI, 0, 2)).isGreaterThan(lnMean(9, 4, Math.PI, 0, 2) + 3);
        assertThat(lnMean(600, 600, Math.PI, 0, 1)).isCloseTo(lnMean(8, 8, Math.PI, 0, 1), within(1e-3f));
    }
}
