package org.madgrav.engine.coherent.chirplets;

import java.util.stream.IntStream;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.waveforms.Antenna;
import org.madgrav.engine.waveforms.SkyDirection;
import org.madgrav.kernels.signal.SlidingProjection;

/**
 * The likelihood of two complex SNRs, averaged over where a wave may come from and how its source is turned. It rewards the
 * delays, phases and amplitude ratios that real waves most often have. Immutable.
 *
 * <p>A source gives each detector the complex amplitude a = F₊·(1 + cos²ι)/2 + i·F×·cos ι, times that detector's sensitivity. It is
 * seen out to a volume ∝ |a|³, and its likelihood ratio is exp(|â*·z|²/2), where â is the unit vector of (a_H, a_L).
 */
final class SkyLikelihood {
    static final SkyLikelihood ISOTROPIC = new SkyLikelihood();

    /** The light travel time between the sites, 10 ms. */
    static final int LIGHT_SAMPLES = Trace.RATE_HZ / 100;

    private static final int PHASES = 16;
    private static final int RATIOS = 7;
    private static final int DIRECTIONS = 1200;
    private static final int POLARISATIONS = 3;
    private static final int INCLINATIONS = 6;

    /** Louder events are scaled down to this energy, for the cells are too coarse, and the shapes too rough, to resolve more. */
    private static final double MOST_ENERGY = 100;

    /** Terms that are smaller than the largest possible by this in their logarithm are left out. */
    private static final double NEGLIGIBLE = 10;

    private static final double[] COS = IntStream.range(0, PHASES)
            .mapToDouble(p -> StrictMath.cos(2 * Math.PI * p / PHASES))
            .toArray();
    private static final double[] SIN = IntStream.range(0, PHASES)
            .mapToDouble(p -> StrictMath.sin(2 * Math.PI * p / PHASES))
            .toArray();
    private static final double[] SHARE_H1 = IntStream.range(0, RATIOS)
            .mapToDouble(r -> StrictMath.pow(StrictMath.cos((r + 0.5) * Math.PI / 2 / RATIOS), 2))
            .toArray();

    /** The volume for equal detectors, by L1's delay in samples, by atan|a_L/a_H|, and by arg(a_L/a_H). */
    private final double[][][] volume = new double[2 * LIGHT_SAMPLES + 1][RATIOS][PHASES];

    private final double[] volumeOfRatio = new double[RATIOS];

    /** The directions lie on a Fibonacci spiral. */
    private SkyLikelihood() {
        for (int i = 0; i < DIRECTIONS; i++) {
            for (int turn = 0; turn < POLARISATIONS; turn++) {
                SkyDirection sky = new SkyDirection(
                        i * Math.PI * (3 - Math.sqrt(5)),
                        StrictMath.asin((2 * i + 1.0) / DIRECTIONS - 1),
                        (turn + i % 7 / 7.0) * Math.PI / 2 / POLARISATIONS);
                add(
                        Antenna.response(Detector.H1, sky),
                        Antenna.response(Detector.L1, sky),
                        (turn + i % 5 / 5.0 + 0.1) / POLARISATIONS);
            }
        }
    }

    /** Sources that are seen from the other side have the opposite phase, and are added at once. */
    private void add(Antenna.Response h1, Antenna.Response l1, double jitter) {
        double[][] cells =
                volume[LIGHT_SAMPLES + (int) Math.round(Trace.RATE_HZ * (l1.delaySeconds() - h1.delaySeconds()))];
        for (int i = 0; i < INCLINATIONS; i++) {
            double cross = (i + jitter) / INCLINATIONS;
            double plus = (1 + cross * cross) / 2;
            double powerH1 = plus * plus * h1.plus() * h1.plus() + cross * cross * h1.cross() * h1.cross();
            double powerL1 = plus * plus * l1.plus() * l1.plus() + cross * cross * l1.cross() * l1.cross();
            double phase = StrictMath.atan2(
                    plus * cross * (h1.plus() * l1.cross() - h1.cross() * l1.plus()),
                    plus * plus * h1.plus() * l1.plus() + cross * cross * h1.cross() * l1.cross());
            int p = (int) Math.round(phase / (2 * Math.PI) * PHASES);
            int r = Math.min(
                    RATIOS - 1, (int) (StrictMath.atan(Math.sqrt(powerL1 / powerH1)) / (Math.PI / 2) * RATIOS));
            double seen = (powerH1 + powerL1) * Math.sqrt(powerH1 + powerL1);
            cells[r][Math.floorMod(p, PHASES)] += seen;
            cells[r][Math.floorMod(-p, PHASES)] += seen;
            volumeOfRatio[r] += 2 * seen;
        }
    }

    /**
     * Returns the logarithm of the mean likelihood over the largest, exp(E/2). It is at most 0.
     *
     * @param other the weaker detector's complex SNRs around the louder one's time, as {@link SlidingProjection} writes them
     * @param sensitivity L1's over H1's, in amplitude
     */
    float lnMeanOverLargest(Fit fit, float[] other, double frequencyHz, double sensitivity) {
        boolean h1Leads = fit.h1Leads();
        Fit.Side lead = fit.louder();
        double scale = Math.min(1, MOST_ENERGY / fit.energy()) / 2;
        double largest = scale * fit.energy();
        // The true delay lies anywhere within a sample, over which the phase turns.
        double third = 2 * Math.PI * frequencyHz / Trace.RATE_HZ / 3;
        double cosThird = StrictMath.cos(third);
        double sinThird = StrictMath.sin(third);
        double sum = 0;
        double total = 0;
        for (int r = 0; r < RATIOS; r++) {
            double power = SHARE_H1[r] / sensitivity + (1 - SHARE_H1[r]) * sensitivity;
            double reach = power * Math.sqrt(power);
            double share = h1Leads ? SHARE_H1[r] / sensitivity / power : (1 - SHARE_H1[r]) * sensitivity / power;
            double mixing = 2 * scale * Math.sqrt(share * (1 - share));
            total += 3 * reach * volumeOfRatio[r];
            for (int delay = -LIGHT_SAMPLES; delay <= LIGHT_SAMPLES; delay++) {
                int at = SlidingProjection.STARTS / 2 + (h1Leads ? delay : -delay);
                double re = other[at];
                double im = other[SlidingProjection.STARTS + at];
                double base = scale * (share * lead.energy() + (1 - share) * (re * re + im * im)) - largest;
                double along = mixing * (lead.re() * re + lead.im() * im);
                double across = mixing * (lead.re() * im - lead.im() * re);
                if (base + Math.sqrt(along * along + across * across) > -NEGLIGIBLE) {
                    double[] cells = volume[LIGHT_SAMPLES + delay][r];
                    sum += reach
                            * (overPhases(cells, base, along, across)
                                    + overPhases(
                                            cells,
                                            base,
                                            along * cosThird - across * sinThird,
                                            across * cosThird + along * sinThird)
                                    + overPhases(
                                            cells,
                                            base,
                                            along * cosThird + across * sinThird,
                                            across * cosThird - along * sinThird));
                }
            }
        }
        return (float) Math.min(0, StrictMath.log(sum / total + StrictMath.exp(-1.5 * NEGLIGIBLE)));
    }

    private static double overPhases(double[] cells, double base, double along, double across) {
        double sum = 0;
        for (int p = 0; p < PHASES; p++) {
            double logarithm = base + along * COS[p] + across * SIN[p];
            if (logarithm > -NEGLIGIBLE && cells[p] > 0) {
                sum += cells[p] * TabledExp.of(logarithm);
            }
        }
        return sum;
    }
}
