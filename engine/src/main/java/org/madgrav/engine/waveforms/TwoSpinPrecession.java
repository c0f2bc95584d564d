package org.madgrav.engine.waveforms;

import java.util.Optional;

/**
 * IMRPhenomXPHM's precession: the multiple-scale analysis of two spins (arXiv:1703.03967), in the form of LALSimulation's
 * version 223 at expansion order 5. Each angle is a secular part, averaged over the {@link SpinCycle}, plus a part that
 * oscillates with that cycle.
 *
 * <p>Below, q = m₂/m₁, L = η/v, ξ is the effective spin, and the averaged J obeys J² = L² + 2bL + ⟨S²⟩ for a constant b.
 */
final class TwoSpinPrecession implements Precession {
    /** The series of the secular rates keep v⁰ to v⁴. */
    private static final int TERMS = 5;

    /** The analysis is given up if the first omitted term of the precession rate is larger than this. */
    private static final double LARGEST_OMITTED = 1000;

    private final double eta;
    private final double q;
    private final double delta;
    private final double xi;
    private final double alignedSpin;
    private final double squared1;
    private final double squared2;
    private final double initialSquared;
    private final boolean steady;
    private final double meanSquared;
    private final double b;
    private final double[] frameMomentum;
    private final double[] openingMomentum;

    /** dα/dv = 3J/v³ and dε/dv = 3η/v⁴, each times one of these series in v. */
    private final double[] alphaRate;

    private final double[] epsilonRate;

    /** ψ·v³ is this polynomial in v. */
    private final double[] psiSeries;

    private final double omitted;

    /** Empty where the analysis does not hold: without precession, at equal masses, or if its series diverge. */
    static Optional<Precession> of(PhenomXFits fits) {
        if (!fits.binary.precesses() || fits.binary.delta() == 0) {
            return Optional.empty();
        }
        TwoSpinPrecession precession = new TwoSpinPrecession(fits);
        return Math.abs(precession.omitted) <= LARGEST_OMITTED ? Optional.of(precession) : Optional.empty();
    }

    private TwoSpinPrecession(PhenomXFits fits) {
        Binary binary = fits.binary;
        eta = binary.eta();
        q = binary.mass2() / binary.mass1();
        delta = binary.delta();
        xi = binary.chiSymmetric() + delta * binary.chiAntisymmetric();
        alignedSpin = binary.totalSpin().z();
        Vector3 spin1 = binary.spin1().times(eta / q);
        Vector3 spin2 = binary.spin2().times(eta * q);
        squared1 = spin1.dot(spin1);
        squared2 = spin2.dot(spin2);
        initialSquared = binary.totalSpin().dot(binary.totalSpin());
        steady = spin1.lengthInPlane() == 0 || spin2.lengthInPlane() == 0;
        frameMomentum = fits.list("pn-momentum-frame");
        openingMomentum = fits.list("pn-momentum-opening");

        double v = binary.referenceSpeed();
        double l = eta / v;
        double j = binary.totalSpin().plus(new Vector3(0, 0, l)).length();
        SpinCycle cycle = cycle(l, j);
        meanSquared = (cycle.most() + cycle.least()) / 2;
        b = (j * j - l * l - meanSquared) / (2 * l);

        // dt/dv is 3/(ηv⁹) times the series g.
        double[] inspiralRate = fits.list("pn-inspiral-rate");
        inspiralRate[4] -= (494 * spin1.dot(spin2) + 233 * (q * squared1 + squared2 / q)) / (5 * eta);
        double[] g = Polynomial.quotient(new double[] {1 / eta}, inspiralRate, TERMS);
        double[][] rates = secularRates(cycle);
        omitted = rates[0][TERMS];
        alphaRate = Polynomial.product(g, rates[0], TERMS);
        epsilonRate = Polynomial.product(g, rates[1], TERMS);

        double lead = -0.75 * g[0] * delta;
        psiSeries = new double[] {
            lead, lead * 3 * (2 * eta * xi - b) / (delta * delta), lead * (3 * g[2] / g[0] + psiSpinTerm()), 0
        };
        psiSeries[3] = Math.signum(spin1.cross(spin2).z()) * cycle.phaseAt(initialSquared) - psi(v);
    }

    /** The cycle-averaged dα/dt over Jv⁶, and dε/dt over ηv⁵, as series in v with one term more than is kept. */
    private double[][] secularRates(SpinCycle cycle) {
        double range = cycle.range();
        double upper = cycle.most() - b * b;
        double root = Math.sqrt(Math.abs(upper * (cycle.least() - b * b)));
        double d2 = upper - root;
        double d4 = upper * d2 - range * root / 2;
        double scale = 4 * eta * eta * root;
        double[] denominator = {scale, 2 * eta * b * (range - 2 * d2), range * d2 - d4 - range * range / 4};
        double[] falling = Polynomial.quotient(new double[] {1, -xi}, denominator, TERMS + 1);
        double constant =
                -3 * eta * eta * (1 + q) / q * ((1 + q) * b * (2 * eta * xi - b) + (1 - q) * (squared1 - squared2));
        double[] alpha =
                Polynomial.product(falling, new double[] {constant, 0, 3 * range * range / (32 * eta)}, TERMS + 1);
        alpha[0] += 0.5 + 0.75 / eta;
        alpha[1] -= 0.75 * xi / eta;
        double[] epsilon = Polynomial.product(alpha, new double[] {1, b / eta}, TERMS + 1);
        for (int n = 3; n <= TERMS; n++) {
            epsilon[n] += falling[n - 3] * 3 * range * range * (b - eta * xi) / (16 * eta * eta);
        }
        return new double[][] {alpha, epsilon};
    }

    /** The spins' part of the second-order coefficient of ψ. */
    private double psiSpinTerm() {
        double split = Math.pow(1 - q * q, 2);
        double c = b * (1 + q);
        double first = c * c - 2 * c * q * xi + q * q * xi * xi - split * squared1;
        double second = q * q * (c * c - 2 * c * xi + xi * xi) - split * squared2;
        double sum = -20 * q * q * c * c
                + 2 * split * (q * (2 + q) * squared1 + (1 + 2 * q) * squared2 - 2 * q * meanSquared)
                + 2 * q * q * xi * (2 * b * Polynomial.at(q, 7, 6, 7) - xi * Polynomial.at(q, 3, 4, 3))
                + 4 * q * Math.sqrt(Math.abs(first * second));
        return 0.75 * Math.pow(1 + q, 2) / Math.pow(1 - q, 4) * sum;
    }

    private double psi(double v) {
        return Polynomial.at(v, psiSeries) / (v * v * v);
    }

    private double totalMomentum(double l) {
        return Math.sqrt(l * l + 2 * b * l + meanSquared);
    }

    /** If only one spin lies off the orbit's axis, the model holds S² at its initial value. */
    private SpinCycle cycle(double l, double j) {
        double gap = j * j - l * l;
        double difference = squared1 - squared2;
        double lever = (1 - q) / q;
        SpinCycle cycle = SpinCycle.ofCubic(
                (l * l + squared1) * q + (l * l + squared2) / q + 2 * l * xi - 2 * j * j - squared1 - squared2,
                gap * gap
                        - 2 * l * xi * (gap + delta * difference)
                        + 4 * eta * l * l * xi * xi
                        + 2 * lever * ((q * squared1 - squared2) * j * j - (squared1 - q * squared2) * l * l),
                lever * (squared2 - q * squared1) * gap * gap
                        + delta * difference * l * (delta * difference * l / eta + 2 * xi * gap));
        return steady || Double.isNaN(cycle.most()) ? new SpinCycle(initialSquared, initialSquared, 0) : cycle;
    }

    @Override
    public Angles at(double v) {
        double l = eta / v;
        double j = totalMomentum(l);
        SpinCycle cycle = cycle(l, j);
        double fullL = l * Polynomial.at(v, openingMomentum);
        double fullJ = totalMomentum(fullL);
        double cosBeta = (fullJ * fullJ + fullL * fullL - cycle.at(psi(v))) / (2 * fullL * fullJ);
        double[] oscillating = cycle.oscillates() ? oscillation(cycle, v, j) : new double[2];
        return new Angles(
                secularAlpha(v, j) + oscillating[0],
                Math.max(-1, Math.min(1, cosBeta)),
                secularEpsilon(v) + oscillating[1]);
    }

    /** Sums the closed forms of ∫J·v^(n − 3) dv. */
    private double secularAlpha(double v, double j) {
        double l = eta / v;
        double s = Math.sqrt(meanSquared);
        double logL = Math.log(Math.abs(b + j + l));
        double logV = Math.log(Math.abs(eta * b + (j + s) * s * v));
        double overL = ((l + b) * j + (meanSquared - b * b) * logL) / 2;
        return 3
                * (alphaRate[0] * (b * overL - j * j * j / 3) / (eta * eta)
                        - alphaRate[1] * overL / eta
                        + alphaRate[2] * (s * logV - j - b * logL)
                        + alphaRate[3] * (j * v - eta * logL + eta * b * logV / s)
                        + alphaRate[4]
                                * (j * v * (eta * b + v * meanSquared) + eta * eta * (meanSquared - b * b) * logV / s)
                                / (2 * meanSquared));
    }

    private double secularEpsilon(double v) {
        double[] c = epsilonRate;
        return eta * (3 * c[3] * Math.log(v) + 3 * c[4] * v - ((c[0] / v + 1.5 * c[1]) / v + 3 * c[2]) / v);
    }

    /**
     * The oscillating parts of α and ε. The varying part of dα/dt is a ratio of quadratics in sin²ψ, with the coefficients c
     * and d, and each of its two partial fractions integrates to an arctangent.
     */
    private double[] oscillation(SpinCycle cycle, double v, double j) {
        double l = eta / v;
        double range = cycle.range();
        double gap = j * j - cycle.most();
        double common = 0.75 * j * (1 - xi * v) * v * v / eta;
        double c0 = common
                * Polynomial.at(
                        v,
                        Math.pow(eta, 4),
                        4 * Math.pow(eta, 4) * xi,
                        -2 * eta * eta * (gap + 2 * delta * (squared1 - squared2)),
                        -4 * eta * eta * xi * gap,
                        gap * gap);
        double c2 = -2 * common * range * v * v * (eta * eta * (1 + 2 * xi * v) - gap * v * v);
        double c4 = common * range * range * v * v * v * v;
        double d0 = 4 * l * l * cycle.most() - (gap - l * l) * (gap - l * l);
        double d2 = -2 * range * (gap + l * l);
        double d4 = -range * range;
        double root = Math.sqrt(Math.abs(d2 * d2 - 4 * d0 * d4));
        double denominator = 2 * d0 * root * (d0 + d2 + d4);
        double psiRate = -0.75 * Math.pow(v, 6) * (1 - xi * v) * Math.sqrt((cycle.most() - cycle.third()) / eta);
        double tan = Math.tan(psi(v));

        double alpha = 0;
        double epsilon = 0;
        for (int sign = 1; sign >= -1; sign -= 2) {
            double r = sign * root;
            double n = (2 * d0 + d2 - r) / (2 * d0);
            double residue = c4 * d0 * (2 * d0 + d2 + r)
                    - c2 * d0 * (d2 + 2 * d4 - r)
                    - c0 * (2 * d0 * d4 - (d2 + d4) * (d2 - r));
            double stretch = Math.sqrt(Math.abs(n));
            double term = Math.abs(residue)
                    / (sign > 0 ? Math.abs(denominator) : denominator)
                    * stretch
                    / (n - 1)
                    * (Math.atan(tan) - Math.atan(stretch * tan))
                    / psiRate;
            alpha += term;
            epsilon += term * ((gap + l * l) / 2 + range * d0 / (r - d2)) / (j * l);
        }
        return Double.isFinite(alpha + epsilon) ? new double[] {alpha, epsilon} : new double[2];
    }

    @Override
    public double orbitalMomentum(double v) {
        return eta / v * Polynomial.at(v, frameMomentum);
    }

    /** The final spin is the averaged J at the orbital angular momentum that an aligned binary would keep. */
    @Override
    public double finalSpin(double aligned) {
        return Math.copySign(Math.min(1, totalMomentum(aligned - alignedSpin)), aligned);
    }
}
