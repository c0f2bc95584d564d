package org.madgrav.engine.injections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.simulation.NoiseCurve;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.waveforms.Antenna;
import org.madgrav.engine.waveforms.Binary;
import org.madgrav.engine.waveforms.FrequencyGrid;
import org.madgrav.engine.waveforms.FrequencySeries;
import org.madgrav.engine.waveforms.PhenomXphm;
import org.madgrav.engine.waveforms.SkyDirection;
import org.madgrav.engine.waveforms.Vector3;

class HigherModeBankTest {
    private static final Spectrum NOISE = NoiseCurve.O3.smooth(Detector.H1);

    private final Injector injector = new Injector(7, Map.of(Population.ULTRAMASSIVE, WaveformBank.higherModes()));

    @Test
    void drawsTheUsualSourcesWithTheSnrAndThePeakThatWereAskedFor() {
        for (int index = 0; index < 4; index++) {
            Injection injection = injector.draw(index, Population.ULTRAMASSIVE, 20, NOISE, NOISE);
            InjectionParameters usual = new Injector(7)
                    .draw(index, Population.ULTRAMASSIVE, 20, NOISE, NOISE)
                    .parameters();
            assertThat(injection.parameters().model()).isEqualTo("IMRPhenomXPHM");
            assertThat(injection.parameters().details()).isEqualTo(usual.details());
            assertThat(injection.parameters().sky()).isEqualTo(usual.sky());
            double[] strain = Rendered.strain(injection, Detector.H1, 0.3);
            assertThat(Rendered.snr(strain, NOISE))
                    .isCloseTo(injection.parameters().snrH1(), withinPercentage(0.2));
            assertThat(Rendered.peak(strain)).isCloseTo(0.3, within(5e-4));
        }
        assertThat(injector.notes(Population.MERGERS))
                .containsExactly("The ultramassive population is drawn from the built-in IMRPhenomXPHM.");
    }

    @Test
    void theLongest44ModeFitsAbove20Hz() {
        SkyDirection sky = new SkyDirection(1, 0.5, 0.2);
        Binary binary = new Binary(120, 30, new Vector3(0.1, 0, 0.69), new Vector3(0, 0.1, 0.69), 1.5, 0, 1000);
        double[] strain = new double[64 * 4096];
        Signals.withHigherModes(binary, sky).h1().addTo(strain, Rendered.SPAN, Rendered.PEAK_SECOND, 0.4, 1);
        FrequencySeries rendered = FrequencySeries.ofSamples(strain);
        FrequencySeries exact = PhenomXphm.waveform(binary, new FrequencyGrid(1 / 64.0, 20, 60))
                .seenWith(Antenna.response(Detector.H1, sky));
        double error = 0;
        double power = 0;
        for (int k = 20 * 64; k < exact.bins(); k++) {
            error += Math.pow(Math.sqrt(rendered.power(k)) - Math.sqrt(exact.power(k)), 2);
            power += exact.power(k);
        }
        assertThat(error / power).isLessThan(1e-5);
    }
}
