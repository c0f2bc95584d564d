package org.madgrav.engine.waveforms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.testing.Shared;

/** Against values computed by LALSuite. */
class ReferenceTest {
    @Test
    void pv2MatchesAsItIsAndPhenomDAfterAShiftInTimeAndPhase() {
        int compared = 0;
        try (HdfFile file = new HdfFile(Shared.path("reference/waveforms/waveforms.h5"))) {
            for (Node node : file) {
                boolean precessing = node.getName().startsWith("IMRPhenomPv2");
                if (precessing || node.getName().startsWith("IMRPhenomD")) {
                    FrequencyGrid grid = new FrequencyGrid(0.25, 10, 1024);
                    Polarisations ours = PhenomPv2.waveform(binary(node), grid);
                    if (!precessing) {
                        ours = shiftedOnto((Group) node, ours);
                    }
                    compare((Group) node, "hp", ours.plus());
                    compare((Group) node, "hc", ours.cross());
                    compared++;
                }
            }
        }
        assertThat(compared).isEqualTo(16);
    }

    @Test
    void antennaPatternsAndDelaysMatch() throws IOException {
        List<String> lines = Files.readAllLines(Shared.path("reference/waveforms/detectors.csv"));
        assertThat(lines).hasSizeGreaterThan(10);
        for (String line : lines.subList(1, lines.size())) {
            double[] row = Arrays.stream(line.split(","))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            assertThat(SiderealTime.radians(row[0])).isCloseTo(row[4], within(1e-8));
            for (Detector detector : Detector.values()) {
                Antenna.Response response =
                        Antenna.response(detector, SkyDirection.equatorial(row[1], row[2], row[3], row[0]));
                int column = detector.pick(5, 8);
                assertThat(response.plus()).isCloseTo(row[column], within(2e-7));
                assertThat(response.cross()).isCloseTo(row[column + 1], within(2e-7));
                assertThat(response.delaySeconds()).isCloseTo(row[column + 2], within(1e-9));
            }
        }
    }

    private static void compare(Group group, String polarisation, FrequencySeries ours) {
        double[] real = (double[]) ((Dataset) group.getChild(polarisation + "_real")).getData();
        double[] imaginary = (double[]) ((Dataset) group.getChild(polarisation + "_imag")).getData();
        String name = group.getName() + " " + polarisation;
        assertThat(ours.bins()).as(name).isEqualTo(real.length);
        double product = 0;
        double ourPower = 0;
        double theirPower = 0;
        double worstAmplitude = 0;
        for (int k = 40; k < real.length; k++) {
            // Flattening the inspiral's f^(−7/6) keeps the merger from hiding behind it.
            double weight = Math.pow(k, 7 / 3.0);
            double power = real[k] * real[k] + imaginary[k] * imaginary[k];
            product += weight * (ours.values()[2 * k] * real[k] + ours.values()[2 * k + 1] * imaginary[k]);
            ourPower += weight * ours.power(k);
            theirPower += weight * power;
            worstAmplitude = Math.max(worstAmplitude, Math.abs(Math.sqrt(ours.power(k) / power) - 1));
        }
        assertThat(1 - product / Math.sqrt(ourPower * theirPower))
                .as(name + " mismatch")
                .isLessThan(1e-4);
        assertThat(worstAmplitude).as(name + " amplitude in the worst bin").isLessThan(0.005);
    }

    static Binary binary(Node node) {
        return new Binary(
                number(node, "mass1"),
                number(node, "mass2"),
                new Vector3(number(node, "spin1x"), number(node, "spin1y"), number(node, "spin1z")),
                new Vector3(number(node, "spin2x"), number(node, "spin2y"), number(node, "spin2z")),
                number(node, "inclination"),
                number(node, "phi_ref"),
                number(node, "distance_mpc"));
    }

    private static double number(Node node, String name) {
        return ((Number) node.getAttribute(name).getData()).doubleValue();
    }

    /** Without precession, Pv2 is PhenomD with other origins of time and phase. These are read from two bins of h₊. */
    private static Polarisations shiftedOnto(Group group, Polarisations wave) {
        double[] real = (double[]) ((Dataset) group.getChild("hp_real")).getData();
        double[] imaginary = (double[]) ((Dataset) group.getChild("hp_imag")).getData();
        double[] plus = wave.plus().values();
        IntFunction<Complex> ratio =
                k -> new Complex(real[k], imaginary[k]).divide(new Complex(plus[2 * k], plus[2 * k + 1]));
        int middle = real.length / 4;
        double slope = ratio.apply(middle + 1).divide(ratio.apply(middle)).getArgument();
        double[][] shifted = {plus.clone(), wave.cross().values().clone()};
        for (double[] values : shifted) {
            for (int k = 0; k < values.length / 2; k++) {
                double angle = ratio.apply(middle).getArgument() + slope * (k - middle);
                Complex value = new Complex(values[2 * k], values[2 * k + 1]).multiply(new Complex(0, angle).exp());
                values[2 * k] = value.getReal();
                values[2 * k + 1] = value.getImaginary();
            }
        }
        return new Polarisations(0.25, shifted[0], shifted[1]);
    }
}
