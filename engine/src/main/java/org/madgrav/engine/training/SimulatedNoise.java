package org.madgrav.engine.training;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.NoiseCurve;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationFiles;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.work.Workers;

/**
 * Blocks that each have their own length, spectra, lines and glitch rate. The length matters because a spectrum
 * estimated from little data whitens less well.
 */
record SimulatedNoise(long seed, Range blockSeconds, Range glitchesPerHour, List<Integer> counts, boolean unrest)
        implements NoiseSource {
    /** Blocks start this far apart, and the splits take turns, so that one split's size does not move another. */
    private static final int SPACING_SECONDS = 4096;

    static SimulatedNoise from(Settings settings) {
        return new SimulatedNoise(
                NoiseSource.seed(settings),
                settings.range("training.simulated.block-seconds", 16, 1024),
                settings.range("training.simulated.glitches-per-hour", 1e-3, 3600),
                Arrays.stream(Split.values())
                        .map(split -> split.blocks(settings))
                        .toList(),
                false);
    }

    @Override
    public NoiseSource realistic() {
        return new SimulatedNoise(seed, blockSeconds, glitchesPerHour, counts, true);
    }

    @Override
    public String description() {
        long seconds = Arrays.stream(Split.values())
                .flatMap(split -> blocks(split).stream())
                .mapToLong(block -> block.span().seconds())
                .sum();
        return "Simulated only: " + seconds + " s of Gaussian noise in each detector, with varied spectra, lines and"
                + " glitches" + (unrest ? " distributed as O3's are" : "") + ", and simulated signals.";
    }

    @Override
    public String identity() {
        return seed + " " + Fields.spell(blockSeconds) + (unrest ? " realistic" : Fields.spell(glitchesPerHour));
    }

    @Override
    public List<Block> blocks(Split split) {
        int turn = List.of(Split.values()).indexOf(split);
        List<Block> blocks = new ArrayList<>();
        for (long i = 0; i < counts.get(turn); i++) {
            long start = SimulationSettings.DEFAULT_START_GPS + (counts.size() * i + turn) * SPACING_SECONDS;
            Draws draws = new Draws(seed, "training length", start);
            long seconds = Math.round(draws.logUniform(blockSeconds.low(), blockSeconds.high()));
            blocks.add(new Block(new Segment(start, start + seconds)));
        }
        return blocks;
    }

    private Simulation simulation(Block block) {
        Draws draws = new Draws(seed, "training noise", block.span().start());
        NoiseCurve curve = draws.oneOf(List.of(NoiseCurve.values()));
        SimulationSettings.Noise noise = new SimulationSettings.Noise(
                VariedSpectra.draw(curve, Detector.H1, draws),
                VariedSpectra.draw(curve, Detector.L1, draws),
                draws.uniform(0, 0.1));
        // The seed is negative, so that no user's simulation tests a model on its own training noise.
        long ownSeed = -1 - (long) draws.uniform(0, 0x1p53);
        return new Simulation(SimulationSettings.of(ownSeed, block.span().seconds())
                .with(block.span())
                .with(noise)
                .realistic(unrest)
                .with(SimulationSettings.Glitches.perHour(
                        unrest ? 0 : draws.logUniform(glitchesPerHour.low(), glitchesPerHour.high()))));
    }

    @Override
    public Stretch stretch(Block block, Detector detector) {
        Simulation simulation = simulation(block);
        Spectrum spectrum = simulation.settings().noise().spectrum(detector);
        Draws draws = new Draws(seed, "training tones " + detector, block.span().start());
        Set<Long> glitches = simulation
                .glitches(detector)
                .map(glitch -> Math.round(glitch.gps()))
                .collect(Collectors.toSet());
        return new Stretch(
                NoiseWithTones.draw(simulation.strain(detector), spectrum, draws), Optional.empty(), glitches);
    }

    @Override
    public Settings calibrationInput(Settings settings, Path folder, Workers workers) {
        List<Path> written = workers.map("calibration noise", blocks(Split.CALIBRATION), block -> {
            Path part = folder.resolve(block.span().start() + "-" + block.span().seconds());
            SimulationFiles files = new SimulationFiles(simulation(block), part);
            files.pieces().forEach(files::write);
            return part;
        });
        Function<String, List<String>> folders = detector ->
                written.stream().map(part -> part.resolve(detector).toString()).toList();
        return settings.with("input.h1", folders.apply("H1"))
                .with("input.l1", folders.apply("L1"))
                .with("input.psd-h1", "")
                .with("input.psd-l1", "")
                .with("input.segments", List.of());
    }
}
