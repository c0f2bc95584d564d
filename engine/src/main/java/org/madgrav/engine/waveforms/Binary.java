package org.madgrav.engine.waveforms;

/**
 * Two black holes, in LALSimulation's conventions at the reference frequency: z lies along the orbital angular
 * momentum and x points from the lighter body to the heavier.
 *
 * @param mass1 the heavier mass, in detector-frame solar masses
 * @param spin1 the heavier body's dimensionless spin χ
 * @param inclination radians between the orbital angular momentum and the line of sight
 * @param phase orbital phase in radians
 * @param distanceMpc luminosity distance
 */
public record Binary(
        double mass1,
        double mass2,
        Vector3 spin1,
        Vector3 spin2,
        double inclination,
        double phase,
        double distanceMpc) {
    /** The frequency at which spins, inclination and phase are given. */
    public static final double REFERENCE_HZ = 20;

    public static final double SOLAR_MASS_SECONDS = 4.925490947641267e-6;
    private static final double MPC_SECONDS = 3.085677581491367e22 / 299_792_458.0;

    public Binary {
        if (!(mass2 > 0 && mass1 >= mass2 && distanceMpc > 0 && spin1.length() <= 1 && spin2.length() <= 1)) {
            throw new IllegalArgumentException("a binary needs mass1 ≥ mass2 > 0, spins up to 1 and a distance");
        }
    }

    double share1() {
        return mass1 / (mass1 + mass2);
    }

    double share2() {
        return mass2 / (mass1 + mass2);
    }

    /** The symmetric mass ratio η = m₁m₂/M², where M = m₁ + m₂. */
    double eta() {
        return share1() * share2();
    }

    /** δ = (m₁ − m₂)/M. */
    double delta() {
        return share1() - share2();
    }

    double chiSymmetric() {
        return (spin1.z() + spin2.z()) / 2;
    }

    double chiAntisymmetric() {
        return (spin1.z() - spin2.z()) / 2;
    }

    /** (S₁ + S₂)/M². */
    Vector3 totalSpin() {
        return spin1.times(share1() * share1()).plus(spin2.times(share2() * share2()));
    }

    boolean precesses() {
        return spin1.lengthInPlane() > 0 || spin2.lengthInPlane() > 0;
    }

    /** The orbital speed (πMf)^⅓ at the reference frequency. */
    double referenceSpeed() {
        return Math.cbrt(Math.PI * REFERENCE_HZ * massSeconds());
    }

    double massSeconds() {
        return (mass1 + mass2) * SOLAR_MASS_SECONDS;
    }

    /** √(5/16π)·M²/distance, in seconds. Times the dimensionless (2, 2) amplitude, it gives strain/Hz seen face on. */
    double strainScale() {
        return Math.sqrt(5 / (16 * Math.PI)) * massSeconds() * massSeconds() / (distanceMpc * MPC_SECONDS);
    }
}
