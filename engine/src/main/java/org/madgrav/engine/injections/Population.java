package org.madgrav.engine.injections;

import java.util.List;
import org.madgrav.engine.settings.Spelling;

/**
 * The laws from which signals are drawn. Masses are detector-frame solar masses, and all angles are isotropic. The
 * constants' names are part of the keys of stored campaigns and trainings.
 */
public enum Population {
    /** m₁ uniform on 5–19 and m₂ on 3–m₁, kept if the total is 10–22 and the ratio at most 6. No spin. */
    LOW_MASS,
    /** m₁ uniform on 10–120 and m₂ on max(10, m₁/6)–m₁. No spin. */
    STELLAR,
    /** Total mass uniform on 150–400, ratio on 1–4, and spins on 0–0.7. */
    ULTRAMASSIVE,
    /** Elliptically polarised; frequency log-uniform on 40–400 Hz and Q on 3–30. */
    SINE_GAUSSIAN,
    /** Unpolarised; lower edge log-uniform on 30–200 Hz, bandwidth on 30–300 Hz and τ on 10–100 ms. */
    WHITE_NOISE_BURST,
    /** That of the challenge MLGWSC-1 (arXiv:2209.11146): each mass uniform on 7–50, and spins on 0–0.99. */
    SPINNING;

    /** The paper's three populations. */
    public static final List<Population> MERGERS = List.of(LOW_MASS, STELLAR, ULTRAMASSIVE);

    /** The share of low-mass proposals that pass their cuts. */
    private static final double LOW_MASS_KEPT = lowMassKept();

    /** The name in tables and settings, such as {@code low-mass}. */
    public String label() {
        return Spelling.of(this);
    }

    /** The longest time that a member's dominant mode spends above 20 Hz before its peak, rounded up. */
    public int secondsInBand() {
        return switch (this) {
            case LOW_MASS -> 24;
            case SPINNING -> 13;
            case STELLAR -> 6;
            case ULTRAMASSIVE, SINE_GAUSSIAN, WHITE_NOISE_BURST -> 1;
        };
    }

    /** The joint probability density of m₁ ≥ m₂, per solar mass squared. It is zero for bursts. */
    public double massDensity(double mass1, double mass2) {
        double total = mass1 + mass2;
        if (mass2 > mass1) {
            return 0;
        }
        return switch (this) {
            case LOW_MASS -> isLowMass(mass1, mass2) ? 1 / (14 * (mass1 - 3) * LOW_MASS_KEPT) : 0;
            case STELLAR ->
                mass1 <= 120 && mass2 > lightestStellar(mass1) ? 1 / (110 * (mass1 - lightestStellar(mass1))) : 0;
            case ULTRAMASSIVE -> total >= 150 && total <= 400 && mass1 <= 4 * mass2 ? total / (750 * mass2 * mass2) : 0;
            case SPINNING -> mass2 >= 7 && mass1 <= 50 ? 2.0 / (43 * 43) : 0;
            case SINE_GAUSSIAN, WHITE_NOISE_BURST -> 0;
        };
    }

    /** The smallest m₂ that this population can give at a total mass within its range. */
    public double lightestMass(double total) {
        return switch (this) {
            case LOW_MASS -> Math.max(3, total / 7);
            case STELLAR -> Math.max(Math.max(10, total / 7), total - 120);
            case ULTRAMASSIVE -> total / 5;
            case SPINNING -> Math.max(7, total - 50);
            case SINE_GAUSSIAN, WHITE_NOISE_BURST -> total;
        };
    }

    /** Returns m₁ and m₂, the heavier first. */
    double[] drawMasses(Draws draws) {
        return switch (this) {
            case LOW_MASS -> {
                double mass1;
                double mass2;
                do {
                    mass1 = draws.uniform(5, 19);
                    mass2 = draws.uniform(3, mass1);
                } while (!isLowMass(mass1, mass2));
                yield new double[] {mass1, mass2};
            }
            case STELLAR -> {
                double mass1 = draws.uniform(10, 120);
                yield new double[] {mass1, draws.uniform(lightestStellar(mass1), mass1)};
            }
            case ULTRAMASSIVE -> {
                double total = draws.uniform(150, 400);
                double mass2 = total / (1 + draws.uniform(1, 4));
                yield new double[] {total - mass2, mass2};
            }
            case SPINNING -> {
                double one = draws.uniform(7, 50);
                double other = draws.uniform(7, 50);
                yield new double[] {Math.max(one, other), Math.min(one, other)};
            }
            case SINE_GAUSSIAN, WHITE_NOISE_BURST -> throw new IllegalStateException("a burst has no masses");
        };
    }

    private static boolean isLowMass(double mass1, double mass2) {
        return mass2 >= 3 && mass1 <= 6 * mass2 && mass1 + mass2 >= 10 && mass1 + mass2 <= 22;
    }

    private static double lightestStellar(double mass1) {
        return Math.max(10, mass1 / 6);
    }

    private static double lowMassKept() {
        int steps = 1400;
        double kept = 0;
        for (int i = 0; i < steps; i++) {
            double mass1 = 5 + 14 * (i + 0.5) / steps;
            double lightest = Math.max(Math.max(3, mass1 / 6), 10 - mass1);
            kept += Math.max(0, Math.min(mass1, 22 - mass1) - lightest) / (mass1 - 3) / steps;
        }
        return kept;
    }
}
