package org.madgrav.engine.waveforms;

import static java.lang.Math.PI;

/**
 * IMRPhenomD's phase Ψ, where h̃ ∝ exp(−iΨ), against Mf, the frequency times the total mass (arXiv:1508.07253). It is
 * TaylorF2 with four fitted terms up to Mf = 0.018, an intermediate fit up to half the ringdown frequency, and then a
 * merger-ringdown fit. The parts join with a continuous slope.
 */
final class PhenomDPhase {
    private static final double INSPIRAL_END = 0.018;
    private static final double EULER_GAMMA = 0.5772156649015329;

    private PhenomDPhase() {}

    static Curve of(Binary binary, Ringdown ringdown) {
        double mergerStart = ringdown.frequency() / 2;
        Curve inspiral = inspiral(binary);
        Curve intermediate = intermediate(binary).meeting(inspiral, INSPIRAL_END);
        Curve merger = merger(binary, ringdown).meeting(intermediate, mergerStart);
        return inspiral.then(INSPIRAL_END, intermediate.then(mergerStart, merger));
    }

    private static Curve inspiral(Binary binary) {
        double eta = binary.eta();
        double[] series = taylorF2(binary);
        double[] fitted = {
            Fits.phenomD("sigma1", binary) / PI,
            Fits.phenomD("sigma2", binary) * 3 / 4 / Math.pow(PI, 4 / 3.0),
            Fits.phenomD("sigma3", binary) * 3 / 5 / Math.pow(PI, 5 / 3.0),
            Fits.phenomD("sigma4", binary) / 2 / (PI * PI)
        };
        return mf -> {
            double logV = Math.log(PI * mf) / 3;
            double v = Math.exp(logV);
            double v3 = PI * mf;
            double postNewtonian = Polynomial.at(v, series) / (v3 * v * v) + (3 * series[5] - 6848 * v / 21) * logV;
            return (3 * postNewtonian / 128 + v3 * Polynomial.at(v, fitted)) / eta - PI / 4;
        };
    }

    /** The coefficients of v⁰ to v⁷ in Ψ·128ηv⁵/3, with v = (πMf)^⅓, leaving out the terms in ln v. */
    private static double[] taylorF2(Binary binary) {
        double eta = binary.eta();
        double s = binary.chiSymmetric();
        double a = binary.chiAntisymmetric();
        double da = binary.delta() * a;
        return new double[] {
            1,
            0,
            3715 / 756.0 + 55 * eta / 9,
            -16 * PI + (113 * da + (113 - 76 * eta) * s) / 3,
            Polynomial.at(eta, 15293365 / 508032.0, 27145 / 504.0, 3085 / 72.0)
                    + (200 * eta - 405 / 8.0) * a * a
                    - 405 * da * s / 4
                    + (5 * eta / 2 - 405 / 8.0) * s * s,
            PI * (38645 / 756.0 - 65 * eta / 9)
                    - (732985 / 2268.0 + 140 * eta / 9) * da
                    + Polynomial.at(eta, -732985 / 2268.0, 24260 / 81.0, 340 / 9.0) * s,
            Polynomial.at(
                            eta,
                            11583231236531.0 / 4694215680.0
                                    - 6848 * (EULER_GAMMA + Math.log(4)) / 21
                                    - 640 * PI * PI / 3,
                            -15737765635.0 / 3048192 + 2255 * PI * PI / 12,
                            76055 / 1728.0,
                            -127825 / 1296.0)
                    + PI * (2270 * (da + s) / 3 - 520 * eta * s),
            PI * Polynomial.at(eta, 77096675 / 254016.0, 378515 / 1512.0, -74045 / 756.0)
                    + Polynomial.at(eta, -25150083775.0 / 3048192, 26804935 / 6048.0, -1985 / 48.0) * da
                    + Polynomial.at(
                                    eta,
                                    -25150083775.0 / 3048192,
                                    10566655595.0 / 762048,
                                    -1042165 / 3024.0,
                                    5345 / 36.0)
                            * s
        };
    }

    private static Curve intermediate(Binary binary) {
        double beta1 = Fits.phenomD("beta1", binary) / binary.eta();
        double beta2 = Fits.phenomD("beta2", binary) / binary.eta();
        double beta3 = Fits.phenomD("beta3", binary) / binary.eta();
        return mf -> beta1 * mf + beta2 * Math.log(mf) - beta3 / (3 * mf * mf * mf);
    }

    private static Curve merger(Binary binary, Ringdown ringdown) {
        double alpha1 = Fits.phenomD("alpha1", binary) / binary.eta();
        double alpha2 = Fits.phenomD("alpha2", binary) / binary.eta();
        double alpha3 = Fits.phenomD("alpha3", binary) / binary.eta();
        double alpha4 = Fits.phenomD("alpha4", binary) / binary.eta();
        double centre = Fits.phenomD("alpha5", binary) * ringdown.frequency();
        return mf -> alpha1 * mf
                - alpha2 / mf
                + 4 * alpha3 / 3 * Math.sqrt(mf * Math.sqrt(mf))
                + alpha4 * Math.atan((mf - centre) / ringdown.damping());
    }
}
