package org.madgrav.engine.waveforms;

import org.hipparchus.special.elliptic.jacobi.JacobiEllipticBuilder;
import org.hipparchus.special.elliptic.legendre.LegendreEllipticIntegral;

/**
 * The oscillation of S², the squared total spin, at fixed L and J: S² = most + (least − most)·sn²(ψ, m).
 *
 * <p>(dS²/dt)² is proportional to a cubic in S² (arXiv:1703.03967). Its roots are {@code most} and {@code least}, between
 * which S² moves, and the unphysical {@code third}.
 */
record SpinCycle(double most, double least, double third) {
    /** LALSimulation ignores a cycle with a smaller range than this. */
    private static final double SMALLEST_RANGE = 1e-5;

    /** Solves x³ + bx² + cx + d = 0 by the trigonometric method. The roots are NaN if the cubic has no turning points. */
    static SpinCycle ofCubic(double b, double c, double d) {
        double p = c - b * b / 3;
        double radius = Math.sqrt(-p / 3);
        double cosine = 1.5 * (2 * b * b * b / 27 - b * c / 3 + d) / (p * radius);
        double angle = Math.acos(Math.max(-1, Math.min(1, cosine))) / 3;
        return new SpinCycle(
                Math.abs(2 * radius * Math.cos(angle) - b / 3),
                Math.abs(2 * radius * Math.cos(angle - 2 * Math.PI / 3) - b / 3),
                2 * radius * Math.cos(angle + 2 * Math.PI / 3) - b / 3);
    }

    double range() {
        return most - least;
    }

    boolean oscillates() {
        return Math.abs(range()) > SMALLEST_RANGE;
    }

    /** Returns S² at the phase ψ. */
    double at(double psi) {
        double sn = oscillates()
                ? JacobiEllipticBuilder.build(parameter()).valuesN(psi).sn()
                : 0;
        return most - range() * sn * sn;
    }

    /** Returns the phase ψ ≥ 0 at which the cycle has this S². */
    double phaseAt(double squaredSpin) {
        double share = Math.max(0, Math.min(1, (most - squaredSpin) / range()));
        return oscillates() ? LegendreEllipticIntegral.bigF(Math.asin(Math.sqrt(share)), parameter()) : 0;
    }

    private double parameter() {
        return range() / (most - third);
    }
}
