package org.madgrav.engine.search;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.coincidence.Chunk;
import org.madgrav.engine.coincidence.SlideSettings;
import org.madgrav.engine.gwosc.GwoscInput;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.StoredBackground;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.ScoreStore;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.scoring.WindowLayout;
import org.madgrav.engine.settings.Settings;

/**
 * What a search would take if it started from nothing.
 *
 * @param screened whether quality flags and lists are allowed for
 * @param freeBytes where the run folder would be
 */
public record DryRun(
        Plan plan,
        boolean screened,
        double backgroundYears,
        long downloadBytes,
        long storeBytes,
        long freeBytes,
        Speed speed,
        double slidYears) {
    /** As measured on this host, with all its threads. A year of slides costs more the more the noise glitches. */
    public record Speed(double windowsPerSecond, double slidYearsPerSecond) {}

    /** Times a search's work on some of its blocks, and stores nothing. */
    public interface Timer {
        Speed time(Analysis analysis);
    }

    private static final int SAMPLE_SECONDS = 512;

    /** Downloads no strain, and leaves the run folder alone. Strain that is not here yet is timed on simulated noise. */
    public static DryRun of(Settings settings, Path runFolder, Timer timer) {
        Optional<GwoscInput> remote = StrainInput.gwosc(settings).filter(gwosc -> !gwosc.isCached());
        try (Analysis analysis = Analysis.open(remote.isEmpty() ? settings : onSimulatedNoise(settings))) {
            Plan plan = remote.map(gwosc ->
                            StrainInput.plan(analysis.settings(), gwosc.plan().coincident()))
                    .orElse(analysis.plan());
            SlideSettings slides = SlideSettings.from(analysis.settings());
            List<Chunk> chunks = Chunk.cut(plan.blocks(), slides);
            long[] sizes = ChunkSearch.sizes(chunks, analysis.method().foldCount());
            Optional<Double> borrowedYears = StoredBackground.borrowedBy(analysis)
                    .map(stored -> stored.folds().get(0).inclusive().years());
            double slidYears = borrowedYears.isPresent()
                    ? 0
                    : slides.slidSeconds(sizes, slides.slidesFor(sizes, slides.years() * Poisson.YEAR_SECONDS))
                            / Poisson.YEAR_SECONDS;
            return new DryRun(
                    plan,
                    remote.isEmpty(),
                    borrowedYears.orElse(slidYears),
                    remote.map(GwoscInput::bytesToDownload).orElse(0L),
                    storeBytes(analysis, plan, chunks, slides),
                    freeBytes(runFolder),
                    timer.time(analysis),
                    slidYears);
        }
    }

    private static Settings onSimulatedNoise(Settings settings) {
        Settings sample = settings.with("gwosc.event", "")
                .with("gwosc.run", "")
                .with("input.simulated.seconds", SAMPLE_SECONDS)
                .with("input.simulated.glitches-per-hour", List.of(60));
        for (String key :
                List.of("input.span", "input.segments", "input.vetoes", "input.vetoes-h1", "input.vetoes-l1")) {
            sample = sample.with(key, List.of());
        }
        return sample;
    }

    /** Where traces are dropped, a few chunks still have theirs at any time. */
    private static long storeBytes(Analysis analysis, Plan plan, List<Chunk> chunks, SlideSettings slides) {
        WindowLayout layout = analysis.method().frontEnd().layout();
        long withPayloads = slides.keepTraces() || ChunkSearch.needsAllScores(analysis)
                ? plan.windows()
                : Math.min(
                        plan.windows(),
                        4 * chunks.stream().mapToLong(Chunk::windows).max().orElse(0));
        return ScoreStore.bytes(plan.blocks().size(), withPayloads, layout)
                + ScoreStore.bytes(0, plan.windows() - withPayloads, new WindowLayout(layout.summaryWords(), 0));
    }

    private static long freeBytes(Path folder) {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        return existing.toFile().getUsableSpace();
    }

    public double scoringSeconds() {
        return plan.windows() / speed.windowsPerSecond;
    }

    public double slidingSeconds() {
        return slidYears == 0 ? 0 : slidYears / speed.slidYearsPerSecond;
    }
}
