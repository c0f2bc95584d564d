package org.madgrav.engine.injections;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.simulation.NoiseCurve;
import org.madgrav.engine.strain.Detector;

class PassBandTest {
    private static final Spectrum O3 = NoiseCurve.O3.withLines(Detector.H1);

    private static Spectrum filtered(double lowHz, double highHz) {
        double[] hertz = O3.frequenciesHz();
        return new Spectrum(
                hertz,
                IntStream.range(0, hertz.length)
                        .mapToDouble(k -> O3.asd()[k] * (hertz[k] < lowHz || hertz[k] > highHz ? 1e-7 : 1))
                        .toArray());
    }

    private static double distanceMpc(long index, Spectrum noise) {
        return new Injector(1)
                .draw(index, Population.LOW_MASS, 10, noise, O3)
                .parameters()
                .merger()
                .orElseThrow()
                .distanceMpc();
    }

    @ParameterizedTest
    @CsvSource({"0,1000,0.99", "0,500,0.95", "28,2048,0.9"})
    void aMergerOfOneSnrIsALittleNearerInFilteredStrain(double lowHz, double highHz, double least) {
        for (int index = 0; index < 3; index++) {
            assertThat(distanceMpc(index, filtered(lowHz, highHz)) / distanceMpc(index, O3))
                    .isBetween(least, 1.0);
        }
    }

    @Test
    void aDetectorsOwnSpectrumIsWhole() {
        for (NoiseCurve curve : NoiseCurve.values()) {
            assertThat(PassBand.of(curve.withLines(Detector.H1), curve.withLines(Detector.L1)))
                    .isEqualTo(PassBand.WHOLE);
        }
        assertThat(PassBand.of(O3, filtered(15, 1800))).isEqualTo(PassBand.WHOLE);
    }
}
