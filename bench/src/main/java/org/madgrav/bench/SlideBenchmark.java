package org.madgrav.bench;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.madgrav.actors.Progress;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.paper.features.CoherenceBand;
import org.madgrav.engine.paper.frontend.PaperScores;
import org.madgrav.engine.paper.ranking.FarPaperSettings;
import org.madgrav.engine.paper.ranking.LocalScores;
import org.madgrav.engine.paper.ranking.PaperSelection;
import org.madgrav.engine.paper.ranking.PaperStatistic;
import org.madgrav.engine.paper.ranking.StrainChecks;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Ranking;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.ranking.RemoteSlides;
import org.madgrav.engine.ranking.SpecialistScores;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.scoring.WindowSeries;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;

/**
 * Pair enumeration, lnΛ and counting for one fold of the paper's size, on made-up scores. C is computed in earnest, from
 * spectra in memory; the specialists and the veto are random numbers. Arguments: windows, years.
 */
public final class SlideBenchmark {
    private static final double GLITCH_SHARE = 60 / 3600.0;
    private static final int SHAPES = 4099;

    private SlideBenchmark() {}

    public static void main(String[] args) throws IOException {
        int windows = args.length > 0 ? Integer.parseInt(args[0]) : 4_600_000;
        Settings settings = Settings.defaults()
                .with("profile", "paper")
                .with("device", "cpu")
                .with("model", Workload.shared().resolve("data/authors-model").toString())
                .with("slides.years", args.length > 1 ? args[1] : "400");
        PaperSelection selection =
                (PaperSelection) Profiles.choose(settings).open().selection();
        CoherenceBand band = selection.frontEnd().band();
        Random random = new Random(1);
        ScoreTable table = new ScoreTable(
                LongStream.range(0, windows).toArray(), series(windows, random), series(windows, random));
        short[] shapes = new short[SHAPES * band.length()];
        IntStream.range(0, shapes.length).forEach(i -> shapes[i] = (short) (6000 * random.nextGaussian()));
        DetectorScores all = new DetectorScores(new float[0], new float[0][], shapes);
        StoredWindows spectra = (detector, gps) -> new StoredWindows.Place(all, shape(detector, gps));
        List<Fold> folds = List.of(new Fold(table, selection));

        Ranked ranked;
        try (Pipeline pipeline = new Pipeline(0, Progress.SILENT)) {
            StrainChecks checks = new RandomChecks();
            ranked = PaperStatistic.addTo(
                    new Ranking(
                                    RankingSettings.from(settings),
                                    () -> spectra,
                                    selection.cuts().vetoes(checks),
                                    pipeline)
                            .againstSlides(folds, RemoteSlides.NONE),
                    folds,
                    selection.cuts(),
                    FarPaperSettings.from(settings),
                    checks,
                    gps -> (int) (gps / 12_000));
        }
        System.out.printf(
                Locale.ROOT,
                "%d windows, %.0f years of slides, %d zero-lag triggers, %d candidates, %.0f background events, far_paper %s%n",
                windows,
                ranked.backgroundYears(),
                ranked.triggers().size(),
                ranked.candidates().size(),
                ranked.backgrounds()
                        .get(0)
                        .inclusive()
                        .rate(Float.NEGATIVE_INFINITY)
                        .orElseThrow()
                        .louder(),
                ranked.paper()
                        .map(paper -> "on " + Numbers.significant(2 * paper.halvedYears()[0], 3) + " years")
                        .orElse("not measured"));
        System.out.printf(
                Locale.ROOT,
                "%.1f core-minutes; %s%n",
                ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getProcessCpuTime() / 60e9,
                peakMemory());
    }

    /** The detectors draw from different halves, so that no pair is two copies of one spectrum. */
    private static int shape(Detector detector, long gps) {
        return (int) (gps % (SHAPES / 2)) + detector.pick(0, SHAPES / 2);
    }

    /** Unit Gaussian σ, with 60 glitches an hour that reach σ = 12. */
    private static WindowSeries series(int windows, Random random) {
        WindowSeries series = WindowSeries.blank(windows, PaperScores.WORDS);
        for (int i = 0; i < windows; i++) {
            double glitch = random.nextDouble() < GLITCH_SHARE ? 12 * random.nextDouble() : 0;
            series.sigma()[i] = (float) (random.nextGaussian() + glitch);
            series.summary()[PaperScores.G][i] = (float) (-5 + 3 * random.nextGaussian());
            series.summary()[PaperScores.CENTROID_HZ][i] = (float) (200 + 13 * random.nextGaussian());
            series.summary()[PaperScores.NORM][i] = (float) (1 + glitch * random.nextDouble() / 8);
        }
        return series;
    }

    private static String peakMemory() throws IOException {
        Path status = Path.of("/proc/self/status");
        return (Files.exists(status) ? Files.readAllLines(status) : List.<String>of())
                .stream()
                        .filter(line -> line.startsWith("VmHWM"))
                        .map(line -> "peak memory " + Long.parseLong(line.replaceAll("\\D", "")) / 1024 + " MB")
                        .findFirst()
                        .orElse("peak memory not known");
    }

    private static final class RandomChecks implements StrainChecks {
        @Override
        public List<SpecialistScores> specialists(List<Coincidence> pairs) {
            return pairs.stream()
                    .map(pair -> new SplittableRandom(pair.gpsH1() << 32 | pair.gpsL1()))
                    .map(random -> new SpecialistScores(
                            (float) (0.6 * random.nextDouble()), (float) (0.6 * random.nextDouble())))
                    .toList();
        }

        @Override
        public List<LocalScores> local(List<Coincidence> pairs) {
            return specialists(pairs).stream()
                    .map(scores -> new LocalScores(5, scores))
                    .toList();
        }
    }
}
