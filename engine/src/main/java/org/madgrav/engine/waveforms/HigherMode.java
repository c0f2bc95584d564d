package org.madgrav.engine.waveforms;

import static java.lang.Math.PI;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One of IMRPhenomXHM's modes 21, 33, 32 and 44 (arXiv:2001.10914), as A·exp(iφ) against the frequency Mf. The inspiral is
 * post-Newtonian with fitted corrections, the ringdown is a Lorentzian, and a curve through fitted points joins them.
 */
final class HigherMode {
    /** Where the fitted slopes of the phase lie, as shares of the way from the inspiral to the ringdown. */
    private static final double[] NODES = {0, (2 - Math.sqrt(3)) / 4, 0.25, 0.5, 0.75, 0.875};

    final Curve amplitude;
    final Curve phase;

    private final DominantMode dominant;
    private final PhenomXFits fits;
    private final Mode mode;
    private final Ringdown ringdown;
    private final double inspiralEnd;

    HigherMode(DominantMode dominant, Mode mode, Ringdown ringdown, double finalSpin) {
        this.dominant = dominant;
        this.mode = mode;
        this.ringdown = ringdown;
        fits = dominant.fits;
        inspiralEnd = dominant.meco * mode.m / 2;
        if (mode == Mode.L3M2) {
            MixedRingdown mixed = new MixedRingdown(dominant, ringdown, finalSpin);
            Curve late = mixed.phase();
            Collocation middle = fittedSlopes(mixed.start, 1, -1, -2, -3)
                    .slope(mixed.start, late.slopeAt(mixed.start))
                    .curvature(mixed.start, late.curvatureAt(mixed.start));
            amplitude = joinedAmplitude(mixed.start, mixed.amplitude());
            phase = joinedPhase(middle.curve(), mixed.start, late);
        } else {
            double ringStart = ringdown.frequency() - ringdown.damping();
            amplitude = joinedAmplitude(ringStart, ringdownAmplitude());
            phase = joinedPhase(fittedSlopes(ringdown.frequency(), 1, -1, -3).curve(), ringStart, ringdownPhase());
        }
    }

    private double[] moduli(String name) {
        return Arrays.stream(fits.list(name, mode)).map(Math::abs).toArray();
    }

    private Curve inspiralAmplitude() {
        double factor = fits.list("pn-factor", mode)[0];
        double[] real = fits.list("pn-real", mode);
        double[] imaginary = fits.list("pn-imaginary", mode);
        Curve postNewtonian = mf -> {
            double v = mode.speed(mf);
            return factor
                    * dominant.newtonian.at(2 * mf / mode.m)
                    * Math.hypot(Polynomial.at(v, real), Polynomial.at(v, imaginary));
        };
        double[] values = moduli("inspiral-amplitudes");
        Collocation fitted = Collocation.ofPowers(7 / 6.0, 9 / 6.0, 11 / 6.0);
        for (int i = 0; i < values.length; i++) {
            double mf = inspiralEnd * (i + 2) / 4;
            fitted.value(mf, values[i] - postNewtonian.at(mf));
        }
        return postNewtonian.plus(fitted.curve());
    }

    /** The Lorentzian through three fitted values, of which the last is lowered if no such curve would fall through it. */
    private Curve ringdownAmplitude() {
        double[] values = moduli("ringdown-amplitudes");
        double before = values[0];
        double centre = values[1];
        double geometric = centre * centre / before;
        double after = values[2] >= geometric ? geometric / 2 : values[2];
        after = after > centre ? centre / 2 : after;
        after = before < centre ? Math.min(after, before) : after;
        double width = Math.sqrt(before / centre / Math.max(1e-16, Math.sqrt(before / after) - before / centre));
        return withTail(
                ringdown.lorentzian(centre * width * ringdown.damping(), width * Math.log(before / after) / 2, width),
                ringdown);
    }

    /** Continues a ringdown's amplitude as an exponential, from two damping frequencies above its centre. */
    static Curve withTail(Curve lorentzian, Ringdown ringdown) {
        double joint = ringdown.frequency() + 2 * ringdown.damping();
        double height = lorentzian.at(joint);
        double rate = lorentzian.slopeAt(joint) / height;
        return lorentzian.then(joint, mf -> height * Math.exp(rate * (mf - joint)));
    }

    /** Between the inspiral and the ringdown, the amplitude is f^(−7/6) times a polynomial. */
    private Curve joinedAmplitude(double ringStart, Curve late) {
        Curve inspiral = inspiralAmplitude();
        double[] values = moduli("intermediate-amplitudes");
        // The 21 mode can dip through zero here, so it has only every second point, and its first slope is left free.
        boolean sparse = mode == Mode.L2M1;
        Collocation middle = Collocation.ofPowers(
                IntStream.range(0, sparse ? 5 : 8).mapToDouble(n -> n - 7 / 6.0).toArray());
        middle.value(inspiralEnd, inspiral.at(inspiralEnd)).tangentTo(late, ringStart);
        if (!sparse) {
            middle.slope(inspiralEnd, inspiral.slopeAt(inspiralEnd));
        }
        for (int i = 0; i < values.length; i++) {
            middle.value(DominantMode.between(inspiralEnd, ringStart, (sparse ? 2 * i + 1 : i + 1) / 5.0), values[i]);
        }
        Curve joined = inspiral.then(inspiralEnd, middle.curve().then(ringStart, late));
        return mf -> Math.max(0, joined.at(mf));
    }

    /** The intermediate phase is an arctangent, a logarithm and these powers, with fitted slopes on the way to {@code end}. */
    private Collocation fittedSlopes(double end, double... exponents) {
        double start = inspiralEnd * (1 + 0.001 * (0.25 / fits.binary.eta() - 1));
        double offset = fits.value("slope-offset");
        double[] slopes = fits.list("intermediate-slopes", mode);
        Collocation fitted = new Collocation(List.of(ringdown.arctangent(), Math::log), exponents);
        // Five of the six points are used. Only the 33 mode has a choice, and the others' fits leave out the fifth.
        int unused = mode == Mode.L3M3 && fits.totalSpin < 0 ? 2 : 4;
        int[] used =
                IntStream.range(0, NODES.length).filter(node -> node != unused).toArray();
        for (int i = 0; i < Math.min(used.length, slopes.length); i++) {
            fitted.slope(
                    DominantMode.between(start, end, NODES[used[i]]), offset + slopes[mode == Mode.L3M3 ? used[i] : i]);
        }
        return fitted;
    }

    private Curve ringdownPhase() {
        double[] terms = fits.list("ringdown-phase");
        double inverse = terms[0] * (mode.l == mode.m ? 2 : mode.m / 3.0);
        Curve arctangent = ringdown.arctangent();
        return mf -> terms[1] * arctangent.at(mf) - inverse / mf;
    }

    /** Joins the three parts, and adds the constant that gives the early inspiral its post-Newtonian phase. */
    private Curve joinedPhase(Curve intermediate, double ringStart, Curve late) {
        double half = mode.m / 2.0;
        Curve scaled = mf -> half * dominant.inspiralPhase.at(mf / half);
        Curve joined = scaled.meeting(intermediate, inspiralEnd)
                .then(inspiralEnd, intermediate.then(ringStart, late.meeting(intermediate, ringStart)));
        double early = 0.6 * inspiralEnd;
        double offset = half * dominant.phase.at(early / half)
                - 3 * PI / 4 * (1 - half)
                + (isInverted() ? PI : 0)
                - joined.at(early);
        return mf -> joined.at(mf) + offset;
    }

    /** Whether this is a 21 mode in which, at Mf = 0.008, the spins' term outweighs the mass difference. */
    private boolean isInverted() {
        Binary binary = fits.binary;
        double v = mode.speed(0.008);
        double spins = 1.5 * v * (binary.chiAntisymmetric() + binary.delta() * binary.chiSymmetric());
        return mode == Mode.L2M1 && spins >= binary.delta() * (1 - v * v * (17 - 20 * binary.eta()) / 28);
    }
}
