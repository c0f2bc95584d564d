package org.madgrav.engine.waveforms;

/** How the orbital angular momentum L moves about the total J. Angular momenta are in units of the total mass squared. */
interface Precession {
    /**
     * The Euler angles of the co-precessing frame, in radians.
     *
     * @param alpha the azimuth of L about J, up to a constant
     * @param cosBeta the cosine of the angle between L and J
     * @param epsilon ∫cos β dα, up to a constant: the rotation about L that keeps the frame from spinning
     */
    record Angles(double alpha, double cosBeta, double epsilon) {}

    /** Returns the angles at the orbital speed v = (πMf)^⅓, where f is the (2, 2) mode's frequency. */
    Angles at(double v);

    /** Returns |L|, which fixes the direction of J at the reference frequency. */
    double orbitalMomentum(double v);

    /** Returns the final black hole's spin, given the one that it would have without spin in the orbital plane. */
    double finalSpin(double aligned);
}
