package org.madgrav.engine.simulation;

import java.util.List;
import org.madgrav.engine.injections.Draws;

/**
 * A short glitch of the kind that LIGO had in O3, whose strain is h̃(f) = exp(−γ/2·ln²(f/f₀) + iφ). Bondarescu, Lundgren and
 * Macas (arXiv:2309.06594) fitted that shape to 3363 real glitches. The laws here were fitted to their numbers
 * (github.com/andrew-lundgren/antiglitch, MIT licence), less the 25 with an SNR under 5.
 */
public record FittedGlitch(double frequencyHz, double gamma, double phase, double snr) {
    /**
     * The law of one Gravity Spy class. (ln f₀, ln γ, ln SNR) is normal, and φ is normal about 0 or π.
     *
     * @param root the lower triangle, row by row, of the covariance's Cholesky factor
     */
    private record Law(double count, double[] mean, double[] root, double shareAtZeroPhase, double phaseDeviation) {}

    /** Blips, low-frequency blips, koi fish and tomtes. */
    private static final List<Law> LAWS = List.of(
            new Law(
                    937,
                    new double[] {4.295, -0.269, 3.004},
                    new double[] {0.817, 0.063, 0.766, 0.147, -0.295, 0.577},
                    0.45,
                    0.46),
            new Law(
                    770,
                    new double[] {3.047, 0.77, 2.5},
                    new double[] {0.439, 0.244, 0.681, 0.091, -0.347, 0.35},
                    0.25,
                    0.59),
            new Law(
                    998,
                    new double[] {3.587, 0.391, 4.997},
                    new double[] {0.965, 0.219, 0.899, 0.196, -0.043, 0.948},
                    0.51,
                    0.54),
            new Law(
                    633,
                    new double[] {2.787, 0.946, 2.826},
                    new double[] {0.242, 0.348, 0.329, -0.033, -0.156, 0.445},
                    0.15,
                    0.51));

    /** The same seed gives the same glitch. Its numbers are held within the bounds of the fits. */
    static FittedGlitch drawn(long seed) {
        Draws draws = new Draws(seed, "fitted glitch", 0);
        Law law = LAWS.get(draws.weighted(LAWS.stream().map(Law::count).toList()));
        double[] x = new double[4];
        draws.normals(x);
        double[] root = law.root;
        return new FittedGlitch(
                within(10, 600, law.mean[0] + root[0] * x[0]),
                within(0.25, 8, law.mean[1] + root[1] * x[0] + root[2] * x[1]),
                (draws.uniform(0, 1) < law.shareAtZeroPhase ? 0 : Math.PI) + law.phaseDeviation * x[3],
                within(5, 2200, law.mean[2] + root[3] * x[0] + root[4] * x[1] + root[5] * x[2]));
    }

    private static double within(double least, double most, double logarithm) {
        return Math.max(least, Math.min(most, Math.exp(logarithm)));
    }
}
