package org.madgrav.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.conditioning.SpectrumFiles;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Transient;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.simulation.FittedGlitch;
import org.madgrav.engine.simulation.Glitch;
import org.madgrav.engine.simulation.GlitchFamily;
import org.madgrav.engine.simulation.GlitchShapes;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/** The noise of the sensitivity benchmark, after data set 3 of MLGWSC-1 (arXiv:2209.11146) with glitches added. */
final class MlgwscNoise {
    static final int SEGMENT_SECONDS = 7200;
    static final List<Integer> GLITCHES_PER_HOUR = List.of(10, 20, 200, 30, 10, 90);

    private static final int SPACING_SECONDS = 10_000;
    private static final int SPECTRA = 20;
    private static final Range BAND_HZ = new Range(15, 1000);

    private final long seed;
    private final Path shared;
    private final boolean unseenFamilies;
    private final List<FittedGlitch> real;

    /** {@code unseenFamilies} adds a fifth more glitches, of the four families that no model is trained on. */
    MlgwscNoise(long seed, Path shared, boolean unseenFamilies) {
        this.seed = seed;
        this.shared = shared;
        this.unseenFamilies = unseenFamilies;
        CsvFile fits = CsvFile.read(shared.resolve("data/glitches/o3-short-glitch-fits.csv"));
        List<double[]> columns = Stream.of("f0_hz", "gamma", "phase_rad", "snr")
                .map(fits::numbers)
                .toList();
        real = IntStream.range(0, fits.rows().size())
                .mapToObj(row -> new FittedGlitch(
                        columns.get(0)[row], columns.get(1)[row], columns.get(2)[row], columns.get(3)[row]))
                .toList();
    }

    static Segment span(int segment) {
        long start = SimulationSettings.DEFAULT_START_GPS + (long) segment * SPACING_SECONDS;
        return new Segment(start, start + SEGMENT_SECONDS);
    }

    /** One of the challenge's measured O3a spectra. */
    Spectrum spectrum(int segment, Detector detector) {
        int index = new Draws(seed, "spectrum " + detector, segment).below(SPECTRA);
        Path file = shared.resolve("data/mlgwsc-psds/" + detector + "/psd-" + index + ".hdf");
        return SpectrumFiles.readForWhitening(file, detector, new Range(20, BAND_HZ.high()), warning -> {});
    }

    /** At 4096 Hz, with nothing above 1024 Hz, so that every second sample is the strain at 2048 Hz. */
    double[] strain(int segment, Detector detector) {
        Spectrum spectrum = spectrum(segment, detector);
        double[] hertz = spectrum.frequenciesHz();
        double[] inBand = new double[hertz.length];
        Arrays.setAll(
                inBand, k -> spectrum.asd()[k] * (hertz[k] >= BAND_HZ.low() && hertz[k] <= BAND_HZ.high() ? 1 : 1e-9));
        Spectrum cut = new Spectrum(hertz, inBand);
        Segment span = span(segment);
        double[] strain = new double[SEGMENT_SECONDS * Window.RATE_HZ];
        new Simulation(SimulationSettings.of(seed, SEGMENT_SECONDS)
                        .with(span)
                        .with(new SimulationSettings.Noise(cut, cut, 0)))
                .strain(detector)
                .read(span, strain);

        Draws draws = new Draws(seed, "benchmark glitches " + detector, segment);
        double shares = unseenFamilies ? 1.2 : 1;
        double meanGap = 3600 / (shares * GLITCHES_PER_HOUR.get(segment));
        for (double time = meanGap * draws.exponential();
                time < SEGMENT_SECONDS;
                time += meanGap * draws.exponential()) {
            Sized glitch = glitch(draws.uniform(0, shares), detector, draws);
            Transient shape = new Transient(
                    glitch.shape.series().faded(BAND_HZ.high(), 0.9 * BAND_HZ.high()), glitch.shape.tailSeconds());
            shape.addTo(strain, span, span.start() + (long) time, time % 1, glitch.snr / shape.snr(spectrum));
        }
        return strain;
    }

    private record Sized(Transient shape, double snr) {}

    private Sized glitch(double pick, Detector detector, Draws draws) {
        if (pick < 2.0 / 3) {
            FittedGlitch fit = draws.oneOf(real);
            return new Sized(GlitchShapes.of(fit), fit.snr());
        }
        GlitchFamily family = pick < 1 ? GlitchFamily.ARCH : draws.oneOf(GlitchFamily.UNTRAINED);
        Glitch glitch = family.draw(detector, 0, 0, draws);
        return new Sized(GlitchShapes.of(glitch), glitch.snr());
    }
}
