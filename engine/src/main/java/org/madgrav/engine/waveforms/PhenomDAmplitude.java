package org.madgrav.engine.waveforms;

import static java.lang.Math.PI;

/**
 * IMRPhenomD's amplitude against Mf, the frequency times the total mass (arXiv:1508.07253). The Newtonian amplitude ∝
 * (Mf)^(−7/6) is multiplied by a series in v up to Mf = 0.014, by a quartic up to the peak, and then by a Lorentzian
 * about the ringdown frequency with an exponential decay.
 */
final class PhenomDAmplitude {
    private static final double INSPIRAL_END = 0.014;

    private final double newtonian;
    private final double[] inspiral;
    private final double[] bridge;
    private final double centre;
    private final double width;
    private final double height;
    private final double decay;
    private final double peak;

    PhenomDAmplitude(Binary binary, Ringdown ringdown) {
        newtonian = Math.sqrt(2 * binary.eta() / 3) * PI;
        inspiral = inspiralSeries(binary);
        centre = ringdown.frequency();
        width = Fits.phenomD("gamma3", binary) * ringdown.damping();
        height = Fits.phenomD("gamma1", binary);
        decay = Fits.phenomD("gamma2", binary);
        peak = Math.abs(centre + width * (Math.sqrt(Math.max(0, 1 - decay * decay)) - 1) / decay);

        double v = Math.cbrt(PI * INSPIRAL_END);
        double span = peak - INSPIRAL_END;
        double offset = peak - centre;
        bridge = quartic(
                Polynomial.at(v, inspiral),
                span * Polynomial.slopeAt(v, inspiral) * v / (3 * INSPIRAL_END),
                Fits.phenomD("v2", binary),
                lorentzian(peak),
                -span * lorentzian(peak) * (decay / width + 2 * offset / (offset * offset + width * width)));
    }

    /** Returns the amplitude at {@code mf}. The caller supplies the orbital speed v = (π·mf)^⅓. */
    double at(double mf, double v) {
        double shape;
        if (mf < INSPIRAL_END) {
            shape = Polynomial.at(v, inspiral);
        } else if (mf < peak) {
            shape = Polynomial.at((mf - INSPIRAL_END) / (peak - INSPIRAL_END), bridge);
        } else {
            shape = lorentzian(mf);
        }
        return newtonian * shape / (v * v * v * Math.sqrt(v));
    }

    private double lorentzian(double mf) {
        double offset = mf - centre;
        return height * width / (offset * offset + width * width) * Math.exp(-decay * offset / width);
    }

    /** Returns the quartic on [0, 1] with these values and slopes at its ends, and this value at ½. */
    private static double[] quartic(double start, double startSlope, double middle, double end, double endSlope) {
        double square = 3 * (end - start) - 2 * startSlope - endSlope;
        double cube = 2 * (start - end) + startSlope + endSlope;
        double bump = 16 * (middle - Polynomial.at(0.5, start, startSlope, square, cube));
        return new double[] {start, startSlope, square + bump, cube - 2 * bump, bump};
    }

    /** The coefficients of v⁰ to v⁹: post-Newtonian up to v⁶, and then fitted. */
    private static double[] inspiralSeries(Binary binary) {
        double eta = binary.eta();
        double s = binary.chiSymmetric();
        double a = binary.chiAntisymmetric();
        double da = binary.delta() * a;
        return new double[] {
            1,
            0,
            -323 / 224.0 + 451 * eta / 168,
            27 * da / 8 + (27 / 8.0 - 11 * eta / 6) * s,
            Polynomial.at(eta, -27312085 / 8128512.0, -1975055 / 338688.0, 105271 / 24192.0)
                    + (8 * eta - 81 / 32.0) * a * a
                    - 81 * da * s / 16
                    + (17 * eta / 8 - 81 / 32.0) * s * s,
            85 * PI * (4 * eta - 1) / 64
                    + (285197 / 16128.0 - 1579 * eta / 4032) * da
                    + Polynomial.at(eta, 285197 / 16128.0, -15317 / 672.0, -2227 / 1008.0) * s,
            Polynomial.at(
                            eta,
                            -177520268561.0 / 8583708672.0,
                            545384828789.0 / 5007163392.0 - 205 * PI * PI / 48,
                            -3248849057.0 / 178827264,
                            34473079 / 6386688.0)
                    + Polynomial.at(eta, 1614569 / 64512.0, -1873643 / 16128.0, 2167 / 42.0) * a * a
                    + Polynomial.at(eta, 1614569 / 64512.0, -61391 / 1344.0, 57451 / 4032.0) * s * s
                    + PI * (31 / 12.0 - 7 * eta / 3) * s
                    + (31 * PI / 12 + (1614569 / 32256.0 - 165961 * eta / 2688) * s) * da,
            Fits.phenomD("rho1", binary) / Math.pow(PI, 7 / 3.0),
            Fits.phenomD("rho2", binary) / Math.pow(PI, 8 / 3.0),
            Fits.phenomD("rho3", binary) / Math.pow(PI, 3)
        };
    }
}
