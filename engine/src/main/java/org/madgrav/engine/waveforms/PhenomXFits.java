package org.madgrav.engine.waveforms;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ResourceBundle;
import java.util.stream.Collectors;

/** Evaluates the formulas of {@code phenomx.properties} for one binary's masses and aligned spins. */
final class PhenomXFits {
    private static final ResourceBundle TABLE =
            ResourceBundle.getBundle(PhenomXFits.class.getPackageName() + ".phenomx", Locale.ROOT);
    private static final Map<String, List<Formula>> FORMULAS = TABLE.keySet().stream()
            .collect(Collectors.toMap(name -> name, name -> Formula.parse(TABLE.getString(name))));

    final Binary binary;

    /** S = (m₁²χ₁ + m₂²χ₂)/(m₁² + m₂²), of the aligned spins. */
    final double totalSpin;

    private final Map<String, Double> variables;

    PhenomXFits(Binary binary) {
        this.binary = binary;
        double eta = binary.eta();
        double s = binary.chiSymmetric();
        double a = binary.chiAntisymmetric();
        totalSpin = binary.totalSpin().z() / (1 - 2 * eta);
        variables = Map.ofEntries(
                Map.entry("pi", Math.PI),
                Map.entry("e", eta),
                Map.entry("r", Math.sqrt(eta)),
                Map.entry("d", binary.delta()),
                Map.entry("x", binary.spin1().z()),
                Map.entry("y", binary.spin2().z()),
                Map.entry("s", s),
                Map.entry("a", a),
                Map.entry("D", 2 * a),
                Map.entry("S", totalSpin),
                Map.entry("P", s + binary.delta() * a / (1 - 76 * eta / 113)));
    }

    double[] list(String name) {
        return Objects.requireNonNull(FORMULAS.get(name), name).stream()
                .mapToDouble(formula -> formula.of(variables))
                .toArray();
    }

    double[] list(String name, Mode mode) {
        return list(name + "-" + mode.label());
    }

    double value(String name) {
        return list(name)[0];
    }
}
