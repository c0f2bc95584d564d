package org.madgrav.engine.injections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.madgrav.engine.injections.Rendered.FLAT;
import static org.madgrav.engine.testing.Refusals.assertRefused;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.testing.NpzWriter;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.Zips;
import org.madgrav.engine.waveforms.Binary;
import org.madgrav.engine.waveforms.FrequencyGrid;
import org.madgrav.engine.waveforms.FrequencySeries;
import org.madgrav.engine.waveforms.PhenomPv2;
import org.madgrav.engine.waveforms.Polarisations;
import org.madgrav.engine.waveforms.SkyDirection;
import org.madgrav.engine.waveforms.Vector3;

class WaveformBankTest {
    private static final Binary BINARY = new Binary(120, 80, Vector3.ZERO, Vector3.ZERO, 1.2, 0.4, 3000);

    @TempDir
    Path folder;

    @Test
    void polarisationsFromAFileGiveTheSameInjectionAsTheModel() {
        WaveformBank bank = WaveformBank.open(polarisationFile(0.25));
        Injection injection = draw(bank, 0);
        Signal direct = Signals.merger(BINARY, injection.parameters().sky().orElseThrow());
        double gain = 3000 / injection.parameters().merger().orElseThrow().distanceMpc();
        assertThat(mismatch(injection, Detector.L1, direct.l1(), gain)).isLessThan(1e-9);
        assertThat(injection.parameters().model()).isEqualTo("bank");
        assertThat(new Injector(1, Map.of(Population.ULTRAMASSIVE, bank)).notes(List.of(Population.ULTRAMASSIVE)))
                .singleElement()
                .asString()
                .contains("bank.h5");
    }

    @Test
    void cropsCentredOnTheirOwnPeaksGetTheirDelayAndPhaseBack() throws IOException {
        Signal direct = Signals.merger(BINARY, SkyDirection.equatorial(2.5, -0.6, 0.9, 1126259462));
        writeCrops(direct, "mass1,mass2,distance_mpc,ra_rad,dec_rad\n120,80,3000,2.5,-0.6\n");
        Injection injection = draw(WaveformBank.open(folder), 0);
        double gain = 3000 / injection.parameters().merger().orElseThrow().distanceMpc();
        assertThat(injection.parameters().livingstonLagSeconds()).isEqualTo(direct.livingstonLagSeconds());
        assertThat(mismatch(injection, Detector.H1, direct.h1(), gain)).isLessThan(0.01);
        assertThat(mismatch(injection, Detector.L1, direct.l1(), gain)).isLessThan(0.01);
    }

    @Test
    void referenceWaveformsMakeABank() {
        WaveformBank bank = WaveformBank.open(Shared.path("reference/waveforms/waveforms.h5"));
        assertThat(bank.description()).startsWith("the 30 waveforms");
        for (int index = 0; index < 12; index++) {
            Injection injection = draw(bank, index);
            double[] strain = Rendered.strain(injection, Detector.H1, 0.5);
            assertThat(Rendered.snr(strain, FLAT))
                    .isCloseTo(injection.parameters().snrH1(), withinPercentage(1));
            assertThat(Rendered.peak(strain))
                    .as(injection.parameters().toString())
                    .isCloseTo(0.5, within(0.003));
        }
    }

    @Test
    void spinsStayWithTheirBodiesWhenABankNamesTheLighterFirst() {
        Map<String, Double> attributes =
                Map.of("mass1", 80.0, "mass2", 120.0, "spin1x", 0.1, "spin1z", 0.2, "spin2z", -0.5, "phi_ref", 1.0);
        InjectionParameters drawn =
                draw(WaveformBank.open(polarisationFile(0.25, attributes)), 0).parameters();
        assertThat(drawn.merger().orElseThrow().mass1()).isEqualTo(120);
        assertThat(drawn.details())
                .isEqualTo(Map.of("spin2x", -0.1, "spin2z", 0.2, "spin1z", -0.5, "phi_ref", 1 + Math.PI));
    }

    @Test
    void refusesBrokenBanks() throws IOException {
        assertRefused(() -> WaveformBank.open(folder), "no signals_");
        assertRefused(() -> WaveformBank.open(polarisationFile(1)), "bank.h5", "delta_f");
        Path text = Files.writeString(folder.resolve("notes.txt"), "not a bank");
        assertRefused(() -> WaveformBank.open(text), "notes.txt", "not a waveform bank");
        Signal signal = Signals.merger(BINARY, new SkyDirection(0, 0, 0));
        writeCrops(signal, "mass1,mass2\n120,80\n");
        assertRefused(() -> WaveformBank.open(folder), "signals_0000.csv", "distance_mpc");
        writeCrops(signal, "mass1,mass2,distance_mpc\n120,80,1\n120,80,1\n");
        assertRefused(() -> WaveformBank.open(folder), "signals_0000.npz", "2 rows");
    }

    private static Injection draw(WaveformBank bank, int index) {
        return new Injector(1, Map.of(Population.ULTRAMASSIVE, bank))
                .draw(index, Population.ULTRAMASSIVE, 20, FLAT, FLAT);
    }

    /** The share of in-band power in the difference. */
    private static double mismatch(Injection injection, Detector detector, Transient expected, double gain) {
        double[] strain = Rendered.strain(injection, detector, 0.5);
        double snr = Rendered.snr(strain, FLAT);
        expected.addTo(strain, Rendered.SPAN, Rendered.PEAK_SECOND, 0.5, -gain);
        return Math.pow(Rendered.snr(strain, FLAT) / snr, 2);
    }

    private Path polarisationFile(double stepHz) {
        return polarisationFile(stepHz, Map.of("mass1", 120.0, "mass2", 80.0));
    }

    private Path polarisationFile(double stepHz, Map<String, Double> attributes) {
        Path file = folder.resolve("bank.h5");
        Polarisations wave = PhenomPv2.waveform(BINARY, new FrequencyGrid(stepHz, 10, 1024));
        try (WritableHdfFile hdf = HdfFile.write(file)) {
            WritableGroup group = hdf.putGroup("first");
            attributes.forEach(group::putAttribute);
            Map.of("distance_mpc", 3000.0, "delta_f", stepHz).forEach(group::putAttribute);
            group.putAttribute("approximant", "=1+1");
            group.putDataset("hp_real", part(wave.plus(), 0));
            group.putDataset("hp_imag", part(wave.plus(), 1));
            group.putDataset("hc_real", part(wave.cross(), 0));
            group.putDataset("hc_imag", part(wave.cross(), 1));
        }
        return file;
    }

    private static double[] part(FrequencySeries series, int offset) {
        return IntStream.range(0, series.bins())
                .mapToDouble(k -> series.values()[2 * k + offset])
                .toArray();
    }

    private void writeCrops(Signal signal, String table) throws IOException {
        Zips.write(
                folder.resolve("signals_0000.npz"), Map.of("H1.npy", crop(signal.h1()), "L1.npy", crop(signal.l1())));
        Files.writeString(folder.resolve("signals_0000.csv"), table);
    }

    private static byte[] crop(Transient signal) {
        double[] strain = new double[64 * 4096];
        signal.addTo(strain, Rendered.SPAN, Rendered.PEAK_SECOND, 0, 1);
        int peak = IntStream.range(0, strain.length)
                .reduce(0, (best, i) -> Math.abs(strain[i]) > Math.abs(strain[best]) ? i : best);
        return NpzWriter.npy("<f4", false, "(1, 8192)", Arrays.copyOfRange(strain, peak - 4096, peak + 4096));
    }
}
