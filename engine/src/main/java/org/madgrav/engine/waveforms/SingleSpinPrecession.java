package org.madgrav.engine.waveforms;

import static java.lang.Math.PI;

/**
 * IMRPhenomPv2's precession: the solution for a single spin at next-to-next-to-leading order, with the coefficients of
 * LALSimulation.
 */
final class SingleSpinPrecession implements Precession {
    private final double eta;
    private final double spinAligned;
    private final double spinInPlane;
    // These hold the coefficients of v⁻³, v⁻², v⁻¹, ln v³ and v.
    private final double[] alpha;
    private final double[] epsilon;

    SingleSpinPrecession(Binary binary) {
        double heavy = binary.share1();
        double light = binary.share2();
        eta = binary.eta();
        spinAligned = binary.totalSpin().z();
        // This is χ_p·m₁² (arXiv:1408.1810): the spin that drives the stronger precession stands for both.
        double leverRatio = (4 + 3 * heavy / light) / (4 + 3 * light / heavy);
        spinInPlane = Math.max(
                heavy * heavy * binary.spin1().lengthInPlane(),
                leverRatio * light * light * binary.spin2().lengthInPlane());

        double d = light / heavy - 1;
        double a = heavy * (heavy * binary.spin1().z() + light * binary.spin2().z()) / eta;
        double p = spinInPlane * spinInPlane / (eta * eta);
        double lead = (35 + 15 * d) / 128;
        epsilon = new double[] {
            -2 * lead / 3,
            -a * lead,
            -5515 / 3072.0 - 4555 * d / 7168 - eta * Polynomial.at(d, 515 / 384.0, 175 / 256.0, 15 / 256.0),
            -8 * PI * lead / 3
                    + a * (2995 / 9216.0 + 2035 * d / 21504 + eta * Polynomial.at(d, 2545 / 1152.0, 5 / 3.0, 5 / 16.0)),
            Polynomial.at(
                            eta,
                            4.318908476114694 + 27895885 * d / 21676032 - 8 * PI * a * lead,
                            Polynomial.at(d, 39695 / 86016.0, -265 / 14336.0, 1615 / 28672.0),
                            Polynomial.at(d, 955 / 576.0, 2725 / 3072.0, 35 / 256.0, 15 / 1024.0))
                    + eta * a * a * Polynomial.at(d, 1645 / 192.0, 1815 / 256.0, 375 / 256.0)
        };
        alpha = epsilon.clone();
        alpha[2] -= p * lead;
        alpha[3] -= p * a * lead / 3;
        alpha[4] += p * lead * (a * a - p / 4)
                + p * (475 / 6144.0 - 485 * d / 14336 + eta * Polynomial.at(d, 575 / 1536.0, 145 / 512.0, 15 / 256.0));
    }

    /**
     * |L| to second post-Newtonian order, without spin. The η² term has LALSimulation's sign, so that the models agree.
     */
    @Override
    public double orbitalMomentum(double v) {
        double x = v * v;
        return eta / v * (1 + x * (1.5 + eta / 6 + x * (81 - 57 * eta - eta * eta) / 24));
    }

    /** The model keeps β acute. */
    @Override
    public Angles at(double v) {
        double along = Math.abs(orbitalMomentum(v) + spinAligned);
        double cosBeta = spinInPlane == 0 ? 1 : along / Math.sqrt(along * along + spinInPlane * spinInPlane);
        return new Angles(angle(alpha, v), cosBeta, angle(epsilon, v));
    }

    @Override
    public double finalSpin(double aligned) {
        return Math.copySign(Math.min(1, Math.hypot(aligned, spinInPlane)), aligned);
    }

    private static double angle(double[] terms, double v) {
        return ((terms[0] / v + terms[1]) / v + terms[2]) / v + 3 * terms[3] * Math.log(v) + terms[4] * v;
    }
}
