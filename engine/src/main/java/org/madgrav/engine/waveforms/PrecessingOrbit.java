package org.madgrav.engine.waveforms;

import java.util.function.DoubleFunction;
import org.hipparchus.complex.Complex;

/**
 * How the observer sees a precessing orbit.
 *
 * <p>Rotating the modes with Wigner matrices and then summing them over harmonics is the same as evaluating each mode's
 * own harmonic in the direction of the observer as seen from the orbit. That direction is kept as a spinor (a, b), in
 * which the harmonics are polynomials.
 */
final class PrecessingOrbit {
    private final Binary binary;
    private final Precession precession;
    private final ViewingFrame frame;
    private final Precession.Angles reference;

    PrecessingOrbit(Binary binary, Precession precession) {
        this.binary = binary;
        this.precession = precession;
        reference = precession.at(binary.referenceSpeed());
        frame = ViewingFrame.of(binary, precession.orbitalMomentum(binary.referenceSpeed()));
    }

    /** Returns a mode's twist against the orbital speed v. Without precession it is a constant, and is computed once. */
    DoubleFunction<Twist> twists(Mode mode) {
        Twist atReference = twist(mode, reference);
        return binary.precesses() ? v -> twist(mode, precession.at(v)) : v -> atReference;
    }

    private Twist twist(Mode mode, Precession.Angles angles) {
        double alpha = frame.orbitAzimuth() + angles.alpha() - reference.alpha();
        double epsilon = angles.epsilon() - reference.epsilon();
        double halfOpening = Math.acos(angles.cosBeta()) / 2;
        double difference = frame.thetaJn() / 2 - halfOpening;
        double sum = frame.thetaJn() / 2 + halfOpening;
        double cos = Math.cos(alpha / 2);
        double sin = Math.sin(alpha / 2);
        Complex a = new Complex(cos * Math.cos(difference), sin * Math.cos(sum));
        Complex b = new Complex(cos * Math.sin(difference), sin * Math.sin(sum));
        double angle = mode.m * (frame.orbitalPhase() - epsilon);
        Complex right = mode.harmonic(a, b).multiply(phasor(angle - 2 * frame.skyRotation()));
        Complex left = mode.harmonic(b, a).multiply(phasor(angle + 2 * frame.skyRotation()));
        return new Twist(left.add(right), left.subtract(right).multiplyPlusI());
    }

    private static Complex phasor(double angle) {
        return new Complex(Math.cos(angle), Math.sin(angle));
    }
}
