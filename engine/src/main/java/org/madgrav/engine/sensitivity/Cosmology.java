package org.madgrav.engine.sensitivity;

import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/** A flat ΛCDM universe without radiation. Distances are in Mpc, and volumes in Mpc³ over the whole sky. */
public record Cosmology(double hubbleKmPerSecondMpc, double omegaMatter) {

    private static final double LIGHT_KM_PER_SECOND = 299_792.458;
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(16, 0, 1);

    double luminosityDistance(double z) {
        return (1 + z) * comovingDistance(z);
    }

    double redshift(double luminosityDistance) {
        // The distance is convex in z, so Newton's method closes in from above.
        double z = luminosityDistance / comovingSlope(0);
        for (int step = 0; step < 100; step++) {
            double change = (luminosityDistance(z) - luminosityDistance) / luminositySlope(z);
            z -= change;
            if (Math.abs(change) <= 1e-12 * z) {
                break;
            }
        }
        return z;
    }

    /** V = ∫dV_c/(1 + z), the comoving volume corrected for time dilation, which counts for a rate in source time. */
    double dilatedVolume(double z) {
        return integral(this::dilatedVolumePerRedshift, z);
    }

    double dilatedVolumePerRedshift(double z) {
        double distance = comovingDistance(z);
        return 4 * Math.PI * distance * distance * comovingSlope(z) / (1 + z);
    }

    /** The dilated volume per e-fold of luminosity distance. */
    double dilatedVolumePerLogDistance(double z) {
        return dilatedVolumePerRedshift(z) * luminosityDistance(z) / luminositySlope(z);
    }

    private double comovingDistance(double z) {
        return integral(this::comovingSlope, z);
    }

    /** dD_c/dz = c / (H₀·√(Ω_m(1 + z)³ + 1 − Ω_m)). */
    private double comovingSlope(double z) {
        return LIGHT_KM_PER_SECOND
                / hubbleKmPerSecondMpc
                / Math.sqrt(omegaMatter * (1 + z) * (1 + z) * (1 + z) + 1 - omegaMatter);
    }

    private double luminositySlope(double z) {
        return comovingDistance(z) + (1 + z) * comovingSlope(z);
    }

    /** Integrates from 0 to z by Gauss-Legendre quadrature in ln(1 + z), in which these integrands are smooth. */
    private static double integral(UnivariateFunction perRedshift, double z) {
        double depth = Math.log1p(z);
        return depth
                * RULE.integrate(along -> {
                    double at = Math.expm1(along * depth);
                    return (1 + at) * perRedshift.value(at);
                });
    }
}
