package org.madgrav.engine.waveforms;

import org.hipparchus.complex.Complex;

/**
 * IMRPhenomPv2 (arXiv:1308.3271): IMRPhenomD's (2, ±2) modes in a frame that precesses with the orbit.
 *
 * <p>The usual sum over Wigner matrices and spin-weighted harmonics is a binomial expansion. Each circular polarisation
 * is therefore the fourth power of one component of the spinor that rotates the orbit's axis to the line of sight.
 */
public final class PhenomPv2 {
    /** The frequency Mf at which the model ends. */
    private static final double END = 0.2;

    private final Precession precession;
    private final ViewingFrame frame;
    private final double referenceSpeed;

    private PhenomPv2(Binary binary) {
        precession = new Precession(binary);
        referenceSpeed = Math.cbrt(Math.PI * Binary.REFERENCE_HZ * binary.massSeconds());
        frame = ViewingFrame.of(binary, precession.orbitalMomentum(referenceSpeed));
    }

    /** Returns the waveform, with the ringdown near t = 0. */
    public static Polarisations waveform(Binary binary, FrequencyGrid grid) {
        PhenomPv2 model = new PhenomPv2(binary);
        Ringdown ringdown = Ringdown.after(binary, model.precession.spinInPlane);
        PhenomDAmplitude amplitude = new PhenomDAmplitude(binary, ringdown);
        PhenomDPhase phase = new PhenomDPhase(binary, ringdown);
        double slope = phase.slopeAt(ringdown.frequency());
        double scale = binary.strainScale();
        double mfStep = grid.stepHz() * binary.massSeconds();

        int bins = grid.binsBelow(END / binary.massSeconds());
        double[] plus = new double[2 * bins];
        double[] cross = new double[2 * bins];
        Twist twist = model.twist(model.referenceSpeed);
        for (int k = grid.firstBin(); k < bins; k++) {
            double mf = k * mfStep;
            double v = Math.cbrt(Math.PI * mf);
            if (model.precession.spinInPlane > 0) {
                twist = model.twist(v);
            }
            double size = scale * amplitude.at(mf, v);
            double angle = slope * mf - phase.at(mf);
            double real = size * Math.cos(angle);
            double imaginary = size * Math.sin(angle);
            store(plus, k, real, imaginary, twist.plus());
            store(cross, k, real, imaginary, twist.cross());
        }
        return new Polarisations(grid.stepHz(), plus, cross);
    }

    /** The factors that take the face-on, co-precessing waveform to each polarisation. */
    private record Twist(Complex plus, Complex cross) {}

    private Twist twist(double v) {
        double alpha = frame.orbitAzimuth() + precession.alpha(v) - precession.alpha(referenceSpeed);
        double epsilon = precession.epsilon(v) - precession.epsilon(referenceSpeed);
        double halfOpening = Math.acos(precession.cosOpening(v)) / 2;
        double apart = frame.thetaJn() / 2 - halfOpening;
        double across = frame.thetaJn() / 2 + halfOpening;
        double cos = Math.cos(alpha / 2);
        double sin = Math.sin(alpha / 2);
        double angle = 2 * (frame.orbitalPhase() - epsilon);
        Complex right = circular(cos * Math.cos(apart), sin * Math.cos(across), angle - 2 * frame.skyRotation());
        Complex left = circular(cos * Math.sin(apart), sin * Math.sin(across), angle + 2 * frame.skyRotation());
        return new Twist(left.add(right), left.subtract(right).multiplyPlusI());
    }

    private static Complex circular(double spinorReal, double spinorImaginary, double angle) {
        return new Complex(spinorReal, spinorImaginary)
                .square()
                .square()
                .multiply(new Complex(Math.cos(angle), Math.sin(angle)));
    }

    private static void store(double[] series, int bin, double real, double imaginary, Complex factor) {
        series[2 * bin] = real * factor.getReal() - imaginary * factor.getImaginary();
        series[2 * bin + 1] = real * factor.getImaginary() + imaginary * factor.getReal();
    }
}
