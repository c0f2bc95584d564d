package org.madgrav.engine.waveforms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;

/** Against known physics, and so without other people's files. */
class PhenomXphmTest {
    private static final FrequencyGrid GRID = new FrequencyGrid(0.5, 10, 1024);

    /** The part of h₊ that varies as exp(i·m·phase), at 10 to 40 Hz. */
    private static Complex harmonic(double mass1, double mass2, double inclination, int m, int hertz) {
        Complex sum = Complex.ZERO;
        for (int i = 0; i < 8; i++) {
            double phase = i * Math.PI / 4;
            Binary binary = new Binary(mass1, mass2, Vector3.ZERO, Vector3.ZERO, inclination, phase, 100);
            double[] plus = PhenomXphm.waveform(binary, new FrequencyGrid(10, 10, 50))
                    .plus()
                    .values();
            sum = sum.add(new Complex(plus[hertz / 5], plus[hertz / 5 + 1]).multiply(new Complex(0, -m * phase).exp()));
        }
        return sum.divide(8);
    }

    @Test
    void earlyInspiralHasThePostNewtonianHarmonics() {
        // At one orbital speed v, harmonic m lies at m·10 Hz, and its Fourier amplitude carries a factor √(2/m).
        double v = Math.cbrt(Math.PI * 20 * 0.1 * Binary.SOLAR_MASS_SECONDS);
        double sin = Math.sin(1);
        double plus = 1 + Math.cos(1) * Math.cos(1);
        Complex[] h = IntStream.rangeClosed(1, 4)
                .mapToObj(m -> harmonic(0.08, 0.02, 1, m, 10 * m))
                .toArray(Complex[]::new);
        double dominant = h[1].norm();
        assertThat(h[0].norm() / dominant).isCloseTo(Math.sqrt(2) * 2 / 3 * 0.6 * v * sin / plus, withinPercentage(2));
        assertThat(h[2].norm() / dominant).isCloseTo(Math.sqrt(2 / 3.0) * 9 / 8 * 0.6 * v * sin, withinPercentage(2));
        assertThat(h[3].norm() / dominant)
                .isCloseTo(Math.sqrt(0.5) * 4 / 3 * 0.52 * v * v * sin * sin, withinPercentage(2));
    }

    @Test
    void equalBodiesHaveNoOddHarmonics() {
        double dominant = harmonic(100, 100, 1, 2, 40).norm();
        assertThat(harmonic(100, 100, 1, 3, 40).norm()).isLessThan(1e-12 * dominant);
        assertThat(harmonic(100, 100, 1, 4, 40).norm()).isGreaterThan(1e-3 * dominant);
    }

    @Test
    void faceOnItIsNearPhenomDUpToTheRingdown() {
        Binary binary = new Binary(90, 60, new Vector3(0, 0, 0.4), new Vector3(0, 0, -0.3), 0, 0, 500);
        FrequencySeries ours = PhenomXphm.waveform(binary, GRID).plus();
        FrequencySeries older = PhenomPv2.waveform(binary, GRID).plus();
        for (int k = 20; k < 200; k += 10) {
            assertThat(Math.sqrt(ours.power(k) / older.power(k))).as("bin " + k).isCloseTo(1, within(0.1));
        }
    }

    @Test
    void modesRingAsASchwarzschildBlackHoleDoes() {
        Map<Integer, Complex> known = Map.of(
                2, new Complex(0.37367, 0.08896), 3, new Complex(0.59944, 0.09270), 4, new Complex(0.80918, 0.09416));
        for (Mode mode : Mode.values()) {
            Ringdown ringdown = Ringdown.of(mode, 0, 1);
            Complex ours = new Complex(ringdown.frequency(), ringdown.damping()).multiply(2 * Math.PI);
            assertThat(ours.subtract(known.get(mode.l)).norm()).as(mode.label()).isLessThan(2e-5);
        }
    }

    @Test
    void oneSpinPrecessesAlikeInBothModelsEarlyOn() {
        Binary binary = new Binary(1.5, 0.5, new Vector3(0.4, 0.2, 0.3), Vector3.ZERO, 1, 0, 100);
        Precession two = TwoSpinPrecession.of(new PhenomXFits(binary)).orElseThrow();
        Precession one = new SingleSpinPrecession(binary);
        assertThat(two.at(0.031).alpha() - two.at(0.03).alpha())
                .isCloseTo(one.at(0.031).alpha() - one.at(0.03).alpha(), withinPercentage(2));
        assertThat(Math.acos(two.at(0.1).cosBeta()))
                .isCloseTo(Math.acos(one.at(0.1).cosBeta()), withinPercentage(2));
    }

    @Test
    void theFrameOfTwoSpinsDoesNotTurnAboutItsAxis() {
        Binary binary = new Binary(1.5, 0.5, new Vector3(0.4, 0.2, 0.3), new Vector3(-0.3, 0.5, 0.1), 1, 0, 100);
        Precession precession = TwoSpinPrecession.of(new PhenomXFits(binary)).orElseThrow();
        double integral = 0;
        for (int i = 0; i < 1000; i++) {
            Precession.Angles from = precession.at(0.1 + i * 1e-5);
            integral += from.cosBeta() * (precession.at(0.1 + (i + 1) * 1e-5).alpha() - from.alpha());
        }
        assertThat(precession.at(0.11).epsilon() - precession.at(0.1).epsilon())
                .isCloseTo(integral, withinPercentage(0.1));
    }

    @Test
    void equalMassesFallBackOnTheSingleSpinAngles() {
        Binary binary = new Binary(100, 100, new Vector3(0.4, 0.2, 0.3), new Vector3(-0.3, 0.5, 0.1), 1, 0, 100);
        assertThat(TwoSpinPrecession.of(new PhenomXFits(binary))).isEmpty();
        FrequencySeries cross = PhenomXphm.waveform(binary, GRID).cross();
        assertThat(IntStream.range(20, cross.bins()).mapToDouble(cross::power))
                .allMatch(power -> power > 0 && power < 1e-38);
    }

    @Test
    void refusesWhatIsNotBuiltIn() {
        for (Binary binary : List.of(
                new Binary(200, 10, Vector3.ZERO, Vector3.ZERO, 1, 0, 100),
                new Binary(200, 50, new Vector3(0, 0, 0.9), Vector3.ZERO, 1, 0, 100))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> PhenomXphm.waveform(binary, GRID))
                    .withMessageContaining("IMRPhenomXPHM");
        }
    }

    @Test
    void formulasFollowTheUsualPrecedence() {
        assertThat(Formula.parse("1 - 2 - 3; 8/4/2*3; -x^2 + 1; x[1, -2, x/3]*(1 + 0.5)").stream()
                        .map(formula -> formula.of(Map.of("x", 3.0))))
                .containsExactly(-4.0, 3.0, -8.0, 6.0);
        assertThatIllegalArgumentException().isThrownBy(() -> Formula.parse("x[1, 2"));
        assertThatIllegalArgumentException().isThrownBy(() -> Formula.parse("2 x"));
    }
}
