package org.madgrav.engine.waveforms;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ResourceBundle;
import java.util.stream.Collectors;

/** Evaluates the published fits whose coefficients and sources are in {@code fits.properties}. */
final class Fits {
    private static final ResourceBundle TABLE =
            ResourceBundle.getBundle(Fits.class.getPackageName() + ".fits", Locale.ROOT);
    private static final Map<String, double[]> COEFFICIENTS =
            TABLE.keySet().stream().collect(Collectors.toMap(name -> name, Fits::parse));

    private Fits() {}

    /** One of IMRPhenomD's parameters: Σ c_jk·(χ_PN − 1)^j·η^k, where χ_PN = (1 − 76η/113)·χ_s + δ·χ_a. */
    static double phenomD(String name, Binary binary) {
        double eta = binary.eta();
        double chiPn = (1 - 76 * eta / 113) * binary.chiSymmetric() + binary.delta() * binary.chiAntisymmetric();
        double[] byPower = new double[4];
        Arrays.setAll(
                byPower, j -> Polynomial.at(eta, Arrays.copyOfRange(of(name), Math.max(0, 3 * j - 1), 3 * j + 2)));
        return Polynomial.at(chiPn - 1, byPower);
    }

    /** A ratio of two polynomials in x. */
    static double rational(String name, double x) {
        return Polynomial.at(x, of(name + "-numerator")) / Polynomial.at(x, of(name + "-denominator"));
    }

    private static double[] of(String name) {
        return Objects.requireNonNull(COEFFICIENTS.get(name), name);
    }

    private static double[] parse(String name) {
        return Arrays.stream(TABLE.getString(name).split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
