package org.madgrav.engine.search;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.gwosc.GwoscInput;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.StoredBackground;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationFiles;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Segment;

/**
 * What a search would take if it started from nothing.
 *
 * @param screened whether quality flags and lists are allowed for, which takes the strain files
 * @param freeBytes where the run folder would be
 * @param windowsPerSecond as measured on this host
 */
public record DryRun(
        Plan plan,
        boolean screened,
        double backgroundYears,
        long downloadBytes,
        long storeBytes,
        long freeBytes,
        double windowsPerSecond) {
    /** Scores some blocks as a search would, and discards the scores. */
    public interface Scorer {
        void score(Analysis analysis, List<Block> blocks);
    }

    /** A block's length while the speed is measured. */
    private static final int SAMPLE_SECONDS = 35;

    /** The first rounds are slow, while Java compiles the kernels. */
    private static final int LEAST_ROUNDS = 3;

    /** Downloads no strain, and leaves the run folder alone. Strain that is not here yet is timed on simulated noise. */
    public static DryRun of(Settings settings, Path runFolder, int threads, Scorer scorer) {
        Optional<GwoscInput> remote = StrainInput.gwosc(settings).filter(gwosc -> !gwosc.isCached());
        Path scratch = Path.of(System.getProperty("java.io.tmpdir"), "madgrav-" + UUID.randomUUID());
        try {
            return measure(
                    remote.isEmpty() ? settings : onSimulatedNoise(settings, scratch),
                    remote,
                    runFolder,
                    threads,
                    scorer);
        } finally {
            AtomicFiles.deleteTree(scratch);
        }
    }

    private static Settings onSimulatedNoise(Settings settings, Path scratch) {
        SimulationFiles files = new SimulationFiles(new Simulation(SimulationSettings.of(1, SAMPLE_SECONDS)), scratch);
        files.pieces().forEach(files::write);
        Settings sample = settings.with("gwosc.event", "")
                .with("input.h1", scratch.resolve("H1").toString())
                .with("input.l1", scratch.resolve("L1").toString());
        for (String key : List.of(
                "input.span", "input.segments", "input.vetoes", "input.vetoes-h1", "input.vetoes-l1", "input.flags")) {
            sample = sample.with(key, List.of());
        }
        return sample.with("input.channel-h1", "").with("input.channel-l1", "");
    }

    private static DryRun measure(
            Settings settings, Optional<GwoscInput> remote, Path runFolder, int threads, Scorer scorer) {
        try (Analysis analysis = Analysis.open(settings)) {
            Plan plan = remote.map(gwosc ->
                            StrainInput.plan(analysis.settings(), gwosc.plan().coincident()))
                    .orElse(analysis.plan());
            long spectraBytes = 2L * Window.BINS * Float.BYTES;
            long windowBytes =
                    Long.BYTES + 2L * analysis.method().frontEnd().layout().bytes();
            return new DryRun(
                    plan,
                    remote.isEmpty(),
                    backgroundYears(analysis, Math.toIntExact(plan.windows())),
                    remote.map(GwoscInput::bytesToDownload).orElse(0L),
                    plan.blocks().size() * spectraBytes + plan.windows() * windowBytes,
                    freeBytes(runFolder),
                    speed(analysis, threads, scorer));
        }
    }

    private static double backgroundYears(Analysis analysis, int windows) {
        Settings settings = analysis.settings();
        Optional<Path> borrowed = settings.path("slides.background");
        if (borrowed.isPresent()) {
            return StoredBackground.readFor(analysis, borrowed.get())
                    .folds()
                    .get(0)
                    .inclusive()
                    .years();
        }
        RankingSettings ranking = RankingSettings.from(settings);
        int folds = analysis.method().foldCount();
        int slides = SlideBlock.slidesFor(
                windows / folds, ranking.years() * Poisson.YEAR_SECONDS / folds, ranking.minShiftSeconds());
        return (double) slides * windows / Poisson.YEAR_SECONDS;
    }

    private static long freeBytes(Path folder) {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        return existing.toFile().getUsableSpace();
    }

    private static double speed(Analysis analysis, int threads, Scorer scorer) {
        List<Block> all = analysis.plan().blocks();
        List<Block> sample = IntStream.range(0, 2 * threads)
                .mapToObj(i ->
                        all.get((int) ((i + 0.5) * all.size() / (2 * threads))).span())
                .map(span -> new Block(new Segment(span.start(), Math.min(span.end(), span.start() + SAMPLE_SECONDS))))
                .toList();
        long windows = sample.stream().mapToLong(Block::windows).sum();
        double best = 0;
        boolean improving = true;
        for (int round = 0; round < LEAST_ROUNDS || improving; round++) {
            long start = System.nanoTime();
            scorer.score(analysis, sample);
            double speed = windows * 1e9 / (System.nanoTime() - start);
            improving = speed > 1.2 * best;
            best = Math.max(best, speed);
        }
        return best;
    }

    public double scoringSeconds() {
        return plan.windows() / windowsPerSecond;
    }
}
