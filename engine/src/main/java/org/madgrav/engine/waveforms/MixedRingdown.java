package org.madgrav.engine.waveforms;

import java.util.List;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;

/**
 * The ringdown of IMRPhenomXHM's 32 mode. A spinning black hole rings in spheroidal harmonics, so the spherical 32 mode is
 * a mixture of the spheroidal 32 mode and the much louder 22 mode.
 */
final class MixedRingdown {
    /** The frequency Mf from which it holds. */
    final double start;

    private final DominantMode dominant;
    private final Complex weight22;
    private final Complex weight32;
    private final Curve amplitude32;
    private final Curve phase32;

    MixedRingdown(DominantMode dominant, Ringdown own, double finalSpin) {
        this.dominant = dominant;
        start = dominant.ringdown.frequency() - dominant.ringdown.damping() / 2;
        weight22 = weight("mixing-22", finalSpin);
        weight32 = weight("mixing-32", finalSpin);
        amplitude32 = spheroidalAmplitude(own);
        phase32 = spheroidalPhase(own);
    }

    private static Complex weight(String name, double spin) {
        return new Complex(-Fits.rational(name + "-real", spin), Fits.rational(name + "-imaginary", spin));
    }

    /** A cubic through two fitted values, and then a Lorentzian. */
    private Curve spheroidalAmplitude(Ringdown own) {
        double[] shape = dominant.fits.list("ringdown-shape-32");
        Curve late = HigherMode.withTail(own.lorentzian(Math.abs(shape[0]) / shape[2], shape[1], shape[2]), own);
        double joint = own.frequency() - own.damping();
        double[] values = dominant.fits.list("ringdown-amplitudes-32");
        return joint <= start
                ? late
                : Collocation.ofPowers(0, 1, 2, 3)
                        .value(start, Math.abs(values[0]))
                        .value((start + joint) / 2, Math.abs(values[1]))
                        .tangentTo(late, joint)
                        .curve()
                        .then(joint, late);
    }

    /** A shape through four fitted slopes, placed in time and phase by fitted shifts from the 22 mode. */
    private Curve spheroidalPhase(Ringdown own) {
        double ring22 = dominant.ringdown.frequency();
        double[] slopes = dominant.fits.list("ringdown-slopes-32");
        Collocation fitted = new Collocation(List.of(own.arctangent()), 1, -1, -3).slope(ring22, slopes[0]);
        for (int i = 1; i < slopes.length; i++) {
            fitted.slope(own.frequency() + (i - 2.5) * own.damping(), slopes[i]);
        }
        Curve shape = fitted.curve();
        double[] shifts = dominant.fits.list("ringdown-shifts-32");
        double later = ring22 + dominant.ringdown.damping();
        double slope = dominant.phase.slopeAt(later) + shifts[0] - shape.slopeAt(later);
        double offset = dominant.phase.at(ring22) + shifts[1] - shape.at(ring22);
        return mf -> shape.at(mf) + offset + slope * (mf - ring22);
    }

    private Complex at(double mf) {
        return weight22.multiply(phasor(dominant.phase.at(mf)))
                .multiply(dominant.ringdownAmplitude.at(mf))
                .add(weight32.multiply(phasor(phase32.at(mf))).multiply(amplitude32.at(mf)));
    }

    private static Complex phasor(double angle) {
        return ComplexUtils.polar2Complex(1, angle);
    }

    Curve amplitude() {
        return mf -> at(mf).norm();
    }

    /** The phase is counted from the start, so that it does not wrap where its derivatives are taken. */
    Curve phase() {
        Complex back = at(start).conjugate();
        return mf -> at(mf).multiply(back).getArgument();
    }
}
