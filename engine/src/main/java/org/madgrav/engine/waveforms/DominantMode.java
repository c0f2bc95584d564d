package org.madgrav.engine.waveforms;

import static java.lang.Math.PI;

import java.util.List;

/**
 * IMRPhenomXAS (arXiv:2001.11412): the (2, 2) mode A·exp(iφ) against the frequency Mf. The amplitude and the phase each
 * have an inspiral, an intermediate and a ringdown part, which pass through fitted values or slopes at set frequencies.
 */
final class DominantMode {
    /** The five Gauss-Chebyshev-Lobatto points of [0, 1]. */
    private static final double[] NODES = {0, 0.5 - Math.sqrt(0.125), 0.5, 0.5 + Math.sqrt(0.125), 1};

    final PhenomXFits fits;
    final Ringdown ringdown;

    /** The frequency of the circular orbit of least energy, near which the inspiral ends. */
    final double meco;

    /** √(2η/3)·π^(−1/6)·(Mf)^(−7/6). */
    final Curve newtonian;

    /** The inspiral and the ringdown parts, each continued beyond its own region. The higher modes are built on them. */
    final Curve inspiralPhase;

    final Curve ringdownAmplitude;
    final Curve amplitude;
    final Curve phase;

    private final double isco;

    DominantMode(PhenomXFits fits, Ringdown ringdown) {
        this.fits = fits;
        this.ringdown = ringdown;
        meco = fits.value("meco");
        isco = isco(fits.value("final-spin"));
        double scale = Math.sqrt(2 * fits.binary.eta() / 3) * Math.pow(PI, -1 / 6.0);
        newtonian = mf -> scale * Math.pow(mf, -7 / 6.0);

        double[] shape = fits.list("ringdown-shape-22");
        double decay = shape[1];
        double peak = Math.abs(ringdown.frequency()
                + shape[2] * ringdown.damping() * (Math.sqrt(Math.max(0, 1 - decay * decay)) - 1) / decay);
        Curve lorentzian = ringdown.lorentzian(1, decay, shape[2]);
        double height = shape[0] / lorentzian.at(peak);
        ringdownAmplitude = mf -> height * lorentzian.at(mf) * newtonian.at(mf);
        amplitude = amplitudeBefore(peak, scale).then(peak, ringdownAmplitude);

        inspiralPhase = inspiralPhase();
        phase = placed(joinedPhase());
    }

    /** The frequency of the innermost stable circular orbit about a Kerr black hole of unit mass. */
    private static double isco(double spin) {
        double z1 = Math.min(3, 1 + Math.cbrt(1 - spin * spin) * (Math.cbrt(1 + spin) + Math.cbrt(1 - spin)));
        double z2 = Math.sqrt(3 * spin * spin + z1 * z1);
        double radius = 3 + z2 - Math.signum(spin) * Math.sqrt((3 - z1) * (3 + z1 + 2 * z2));
        return 1 / (PI * (Math.pow(radius, 1.5) + spin));
    }

    /** The inspiral, and then the reciprocal of a quartic that is tangent to both of its neighbours. */
    private Curve amplitudeBefore(double peak, double scale) {
        double joint = meco + (isco - meco) / 4;
        double[] series = fits.list("pn-amplitude-22");
        double[] added = fits.list("inspiral-amplitudes-22");
        Curve fitted = Collocation.ofPowers(7 / 3.0, 8 / 3.0, 3)
                .value(joint / 2, added[0])
                .value(0.75 * joint, added[1])
                .value(joint, added[2])
                .curve();
        Curve inspiral = mf -> newtonian.at(mf) * (Polynomial.at(Mode.L2M2.speed(mf), series) + fitted.at(mf));
        Curve reciprocal = Collocation.ofPowers(0, 1, 2, 3, 4)
                .tangentTo(mf -> 1 / inspiral.at(mf), joint)
                .value((joint + peak) / 2, 1 / (scale * fits.value("intermediate-amplitude-22")))
                .tangentTo(mf -> 1 / ringdownAmplitude.at(mf), peak)
                .curve();
        return inspiral.then(joint, mf -> 1 / reciprocal.at(mf));
    }

    /** TaylorF2, −3/(128ηv⁵)·(1 + …), and four fitted powers. */
    private Curve inspiralPhase() {
        double eta = fits.binary.eta();
        double[] series = fits.list("pn-phase");
        double[] logs = fits.list("pn-phase-logs");
        Curve taylorF2 = mf -> {
            double v = Mode.L2M2.speed(mf);
            double logV = Math.log(v);
            double logTerms = (logs[0] - 6848 * v / 21) * logV + logs[1] * PI * mf * (logV - 1 / 3.0);
            return -3 / (128 * eta) * (Polynomial.at(v, series) / (PI * mf * v * v) + logTerms);
        };
        double[] fit = fits.list("inspiral-slopes-22");
        double[] slopes = {fit[0] + fit[1], fit[0] + fit[2], fit[0], fit[0] + fit[3]};
        double[] nodes = {0, 0.25, 0.75, 1};
        Collocation fitted = Collocation.ofPowers(1, 4 / 3.0, 5 / 3.0, 2);
        for (int i = 0; i < nodes.length; i++) {
            fitted.slope(between(0.0026, 1.02 * meco, nodes[i]), 5 / (128 * eta) * Math.pow(PI, -5 / 3.0) * slopes[i]);
        }
        return taylorF2.plus(fitted.curve());
    }

    private Curve joinedPhase() {
        double eta = fits.binary.eta();
        double ringStart = 0.6 * (ringdown.frequency() / 2 + isco);
        double ringEnd = ringdown.frequency() + 1.25 * ringdown.damping();
        double[] late = fits.list("ringdown-slopes-22");
        double[] lateSlopes = {
            late[0] + late[2] + late[1], late[0] + late[2], late[0] + late[3], late[0], late[0] + late[4]
        };
        Collocation ring = new Collocation(List.of(ringdown.arctangent()), 1, 2 / 3.0, -1, -3);
        for (int i = 0; i < NODES.length; i++) {
            ring.slope(i == 3 ? ringdown.frequency() : between(ringStart, ringEnd, NODES[i]), lateSlopes[i] / eta);
        }

        // The intermediate part has the ringdown's Lorentzian, at the same height and twice the width.
        double weight = 2 * ring.weights()[0];
        Curve wide = mf -> weight * Math.atan((mf - ringdown.frequency()) / (2 * ringdown.damping()));
        double first = between(meco, ringStart, -0.03);
        double second = between(meco, ringStart, 1.015);
        double[] fit = fits.list("intermediate-slopes-22");
        double[] slopes = {
            eta * inspiralPhase.slopeAt(first),
            0.25 * fit[0] + 0.75 * (fit[1] + late[0]),
            fit[2] + late[0],
            fit[3] + fit[2] + late[0],
            lateSlopes[0]
        };
        Collocation rest = new Collocation(List.of(Math::log), 1, -1, -2, -3);
        for (int i = 0; i < NODES.length; i++) {
            double mf = between(first, second, NODES[i]);
            rest.slope(mf, slopes[i] / eta - wide.slopeAt(mf));
        }
        Curve intermediate = wide.plus(rest.curve()).meeting(inspiralPhase, first);
        return inspiralPhase.then(first, intermediate.then(second, ring.curve().meeting(intermediate, second)));
    }

    /** Adds the straight line that puts the peak near t = 0, and makes the phase π/4 at the reference frequency. */
    private Curve placed(Curve bare) {
        double slope = fits.value("slope-22")
                + fits.value("slope-offset")
                - bare.slopeAt(ringdown.frequency() - ringdown.damping());
        double reference = Binary.REFERENCE_HZ * fits.binary.massSeconds();
        double offset = PI / 4 - bare.at(reference);
        return mf -> bare.at(mf) + offset + slope * (mf - reference);
    }

    static double between(double from, double to, double share) {
        return from + share * (to - from);
    }
}
