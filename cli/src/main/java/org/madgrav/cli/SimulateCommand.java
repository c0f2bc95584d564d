package org.madgrav.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.conditioning.SpectrumFiles;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.recovery.InjectionSource;
import org.madgrav.engine.report.Verdict;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;
import org.madgrav.engine.simulation.GlitchFamily;
import org.madgrav.engine.simulation.NoiseCurve;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationFolder;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.simulation.SimulationSettings.Glitches;
import org.madgrav.engine.simulation.SimulationSettings.Noise;
import org.madgrav.engine.simulation.SimulationSettings.Signals;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "simulate", description = "Writes simulated strain for both detectors, with tables of what is in it.")
final class SimulateCommand extends BaseCommand {
    @Option(names = "--duration", required = true, paramLabel = "S", description = "In seconds.")
    private long seconds;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The same seed gives the same samples (default: ${DEFAULT-VALUE}).")
    private long seed = 1;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Gets H1/, L1/, injections.csv and glitches.csv.")
    private Path folder;

    @Option(names = "--start", paramLabel = "GPS", description = "The first second (default: ${DEFAULT-VALUE}).")
    private long start = SimulationSettings.DEFAULT_START_GPS;

    @Option(names = "--signals", paramLabel = "N", description = "How many (default: none).")
    private int signals;

    @Option(
            names = "--snr",
            split = ":",
            paramLabel = "X[:Y]",
            hideParamSyntax = true,
            description = "Their network SNR, or a range (default: 10:30).")
    private List<Double> snr = new ArrayList<>();

    @Option(
            names = "--populations",
            split = ",",
            paramLabel = "NAME",
            description =
                    "low-mass, stellar, ultramassive, sine-gaussian, white-noise-burst, spinning (default: stellar,ultramassive).")
    private List<String> populations = new ArrayList<>();

    @Option(names = "--glitches-per-hour", paramLabel = "R", description = "In each detector (default: none).")
    private double glitchesPerHour;

    @Option(
            names = "--glitch-families",
            split = ",",
            paramLabel = "NAME",
            description =
                    "blip, tomte, koi-fish, scattered-light, whistle (the default five), fast-scattering, paired-doves, o3-fit, arch, scratchy, repeating-blips.")
    private List<String> families = new ArrayList<>();

    @Option(
            names = "--noise",
            paramLabel = "NAME",
            description = "The built-in spectra: o3 or o4 (default: ${DEFAULT-VALUE}).")
    private String curve = "o3";

    @Option(
            names = {"--psd-h1", "--asd-h1"},
            paramLabel = "FILE",
            description = "H1's spectrum, in place of the built-in one.")
    private @Nullable Path psdH1;

    @Option(
            names = {"--psd-l1", "--asd-l1"},
            paramLabel = "FILE",
            description = "The same for L1.")
    private @Nullable Path psdL1;

    @Option(
            names = "--drift",
            paramLabel = "X",
            description = "The RMS of the ASD's slow fractional change (default: ${DEFAULT-VALUE}).")
    private double drift = Noise.DEFAULT_DRIFT;

    @Option(
            names = "--realistic",
            description =
                    "Adds glitches like O3's at a wandering rate, bouts of scattering, and changes of noise level.")
    private boolean realistic;

    @Mixin
    private SettingsOptions options;

    @Override
    public Integer call() {
        Settings settings = options.applyTo(Settings.defaults());
        if (start < 0 || start > Integer.MAX_VALUE) {
            throw new BadInputException("--start", "must be a GPS second from 0 to " + Integer.MAX_VALUE);
        }
        Simulation simulation = new Simulation(SimulationSettings.of(seed, seconds)
                .with(new Segment(start, start + seconds))
                .with(noise())
                .with(glitches())
                .realistic(realistic)
                .with(signals(settings)));
        try (Pipeline pipeline = madgrav().pipeline(settings)) {
            SimulationFolder.write(simulation, folder, pipeline);
        }
        simulation.notes().forEach(out()::println);
        out().println("Simulated " + Verdict.duration((double) seconds) + " in " + folder);
        return Main.DONE;
    }

    private Noise noise() {
        Noise builtIn = Noise.like(Spelling.parse("--noise", curve, NoiseCurve.class));
        return new Noise(
                psdH1 == null ? builtIn.h1() : SpectrumFiles.read(psdH1, Detector.H1),
                psdL1 == null ? builtIn.l1() : SpectrumFiles.read(psdL1, Detector.L1),
                drift);
    }

    private Glitches glitches() {
        return new Glitches(
                glitchesPerHour, chosen("--glitch-families", families, GlitchFamily.class, GlitchFamily.USUAL));
    }

    private static <E extends Enum<E>> List<E> chosen(String option, List<String> words, Class<E> type, List<E> usual) {
        return words.isEmpty()
                ? usual
                : words.stream().map(word -> Spelling.parse(option, word, type)).toList();
    }

    private Signals signals(Settings settings) {
        if (snr.size() > 2) {
            throw new BadInputException("--snr", "give one value, or a range such as 10:30");
        }
        Signals usual = Signals.of(signals);
        return new Signals(
                signals,
                snr.isEmpty() ? usual.lowestSnr() : snr.get(0),
                snr.isEmpty() ? usual.highestSnr() : snr.get(snr.size() - 1),
                chosen("--populations", populations, Population.class, usual.populations()),
                InjectionSource.banks(settings));
    }
}
