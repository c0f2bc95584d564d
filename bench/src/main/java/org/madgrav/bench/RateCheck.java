package org.madgrav.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.madgrav.actors.Madgrav;
import org.madgrav.actors.Progress;
import org.madgrav.actors.pipeline.ChunkJob;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Rate;
import org.madgrav.engine.ranking.SlidFold;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.search.ChunkSearch;
import org.madgrav.engine.search.SearchRun;
import org.madgrav.engine.search.SearchedChunk;
import org.madgrav.engine.settings.Settings;

/**
 * Checks false-alarm rates and their limits on simulated noise without signals: see docs/validation.md. Arguments: a run
 * folder, the numbers of slides to try, separated by commas, and then settings as key=value.
 */
public final class RateCheck {
    private RateCheck() {}

    public static void main(String[] args) {
        Settings given = Settings.defaults();
        for (String assignment : Arrays.asList(args).subList(2, args.length)) {
            given = given.withAssignment(assignment);
        }
        for (String slides : args[1].split(",", -1)) {
            double years = Integer.parseInt(slides) * given.number("input.simulated.seconds") / Poisson.YEAR_SECONDS;
            check(given.with("slides.years", years), Path.of(args[0]));
        }
    }

    private static void check(Settings settings, Path runFolder) {
        try (Analysis analysis = Analysis.open(settings);
                RunFolder folder = RunFolder.open(runFolder);
                Pipeline pipeline = new Madgrav(Progress.SILENT).pipeline(settings)) {
            ChunkSearch search = Madgrav.prepare(new SearchRun(analysis, folder, Shard.WHOLE, pipeline), pipeline);
            List<SearchedChunk> chunks =
                    pipeline.search(new ChunkJob(search, search.chunks(), Shard.WHOLE, chunk -> {}));
            Ranked ranked = search.rank(chunks);
            System.out.printf(
                    Locale.ROOT,
                    "%n%d slides, %d chunks, %d strata, %.3g years, %d candidates%n",
                    search.slides(),
                    chunks.size(),
                    ranked.backgrounds().get(0).strata().size(),
                    ranked.backgroundYears(),
                    ranked.candidates().size());
            printNullTest(ranked, search.windows() / Poisson.YEAR_SECONDS);
            if (chunks.size() >= 20) {
                printCoverage(chunks);
            }
        }
    }

    /** Noise should give x·T candidates below a rate x, as far as the background reaches. */
    private static void printNullTest(Ranked ranked, double years) {
        double most = years
                * ranked.backgrounds()
                        .get(0)
                        .inclusive()
                        .rate(Float.NEGATIVE_INFINITY)
                        .orElseThrow()
                        .perYear();
        for (int expected : new int[] {3, 10, 30, 100, 300, 1000}) {
            if (expected <= most) {
                System.out.printf(
                        Locale.ROOT,
                        "  seen %4d, expected %4d ± %.0f%n",
                        ranked.candidates().stream()
                                .filter(one -> one.isDetection(expected / years))
                                .count(),
                        expected,
                        Math.sqrt(expected));
            }
        }
    }

    /** Takes each chunk as a run of its own, and all together as the truth. That holds only if the chunks' noise is alike. */
    private static void printCoverage(List<SearchedChunk> chunks) {
        List<Background> runs = chunks.stream()
                .map(chunk -> SlidFold.joined(chunk.slid()).background())
                .toList();
        Background all = Background.pooled(runs);
        for (int louderInEach : new int[] {1, 3, 10, 30, 100}) {
            if (louderInEach * runs.size() < all.ranks().length) {
                float rank = all.ranks()[louderInEach * runs.size()];
                Rate truth = all.rate(rank).orElseThrow();
                List<Rate> rates =
                        runs.stream().map(run -> run.rate(rank).orElseThrow()).toList();
                System.out.printf(
                        Locale.ROOT,
                        "  with %5.0f louder in each chunk, the upper limit covers %3.0f%%, and the interval %3.0f%%%n",
                        truth.louder() / runs.size(),
                        100.0
                                * rates.stream()
                                        .filter(rate -> truth.perYear() <= rate.upper90())
                                        .count()
                                / runs.size(),
                        100.0
                                * rates.stream()
                                        .filter(rate ->
                                                rate.low90() <= truth.perYear() && truth.perYear() <= rate.high90())
                                        .count()
                                / runs.size());
            }
        }
    }
}
