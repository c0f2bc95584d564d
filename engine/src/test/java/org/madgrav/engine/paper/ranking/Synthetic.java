package org.madgrav.engine.paper.ranking;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.paper.features.CoherenceBand;
import org.madgrav.engine.paper.features.PeakScreen;
import org.madgrav.engine.paper.frontend.PaperScores;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Ranking;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.ranking.SlidFold;
import org.madgrav.engine.ranking.SpecialistScores;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.ranking.StratumSlides;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.scoring.WindowSeries;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/** Made-up scores with loud glitches, and checks that depend only on which windows are paired. */
final class Synthetic implements StrainChecks {
    static final CoherenceBand BAND = new CoherenceBand(new Range(20, 51), 4);
    static final LnLambda LN_LAMBDA = new LnLambda(
            new Features(6, 3),
            -6,
            new double[] {1, 1, 9, 0.1, -0.1, 0.3, 0.3},
            new double[] {0, 0, 0, 200, 200, 0, 0},
            new double[] {1, 1, 1, 20, 20, 1, 1});
    static final Cuts CUTS = Cuts.from(Settings.defaults());

    final ScoreTable table;
    final long seed;
    final Set<List<Long>> checked = new HashSet<>();

    /** Segments of {@code segmentWindows} windows, 100 s apart. A glitch often spans two windows. */
    Synthetic(long seed, int windows, int segmentWindows, double glitchShare) {
        this(seed, windows, segmentWindows, window -> glitchShare);
    }

    /** {@code glitchShare} gives each window's chance of a glitch, alike in both detectors. */
    Synthetic(long seed, int windows, int segmentWindows, IntToDoubleFunction glitchShare) {
        this.seed = seed;
        Random random = new Random(seed);
        long[] gps = LongStream.range(0, windows)
                .map(i -> i + i / segmentWindows * 100)
                .toArray();
        table = ScoreTable.blank(gps, PaperScores.WORDS);
        for (WindowSeries series : List.of(table.h1(), table.l1())) {
            double carried = 0;
            for (int i = 0; i < windows; i++) {
                double glitch = random.nextDouble() < glitchShare.applyAsDouble(i) ? 4 + 8 * random.nextDouble() : 0;
                series.sigma()[i] = (float) (1.2 * random.nextGaussian() + glitch + carried);
                series.summary()[PaperScores.G][i] = (float) (3 * random.nextGaussian() - 1);
                series.summary()[PaperScores.CENTROID_HZ][i] = (float) (200 + 20 * random.nextGaussian());
                series.summary()[PaperScores.NORM][i] =
                        (float) Math.exp(0.3 * random.nextGaussian() + glitch * random.nextDouble() / 4);
                carried = random.nextBoolean() ? 0.7 * glitch : 0;
            }
        }
    }

    static StoredWindows windows(long seed) {
        return (detector, gps) -> {
            SplittableRandom random = random(seed, gps, detector.pick(-1, -2));
            short[] shape = new short[BAND.length()];
            IntStream.range(0, shape.length).forEach(i -> shape[i] = (short) random.nextInt());
            return new StoredWindows.Place(new DetectorScores(null, null, shape), 0);
        };
    }

    Selection selection(Cuts cuts, boolean unclustered) {
        return new Selection() {
            @Override
            public Trigger trigger() {
                return cuts.trigger();
            }

            @Override
            public Pairing newPairing(StoredWindows windows, boolean causal) {
                return pairing(cuts, causal, unclustered);
            }
        };
    }

    PaperPairing pairing(Cuts cuts, boolean causal, boolean unclustered) {
        return new PaperPairing(
                new PairCoherence(BAND, Kernels.VECTOR, windows(seed), PeakScreen.NONE),
                cuts,
                Optional.of(LN_LAMBDA),
                causal,
                unclustered);
    }

    SlidFold slide(Settings settings, Selection selection, Cuts cuts, boolean causal, List<Coincidence> candidates) {
        RankingSettings ranking = RankingSettings.from(settings);
        int slides = ranking.slides().slidesFor(new long[] {table.size()}, ranking.years() * Poisson.YEAR_SECONDS);
        return StratumSlides.slide(
                table,
                slides,
                () -> selection.newPairing(null, causal),
                candidates,
                new SlidFold.Sampling(ranking, selection, cuts.vetoes(this), table.size()),
                Workers.inline());
    }

    Ranked rank(Settings settings, Cuts cuts, LongToIntFunction segmentAt) {
        FarPaperSettings farPaper = FarPaperSettings.from(settings);
        boolean wanted = farPaper.pairsPerWindow() > 0;
        Selection selection = selection(cuts, wanted);
        List<ZeroLagTrigger> triggers = cuts.vetoes(this)
                .judge(
                        0,
                        SlideBlock.zeroLag(table.size()).stream()
                                .flatMap(block -> pairing(cuts, false, false).triggers(table, block).stream())
                                .toList());
        List<Coincidence> candidates = triggers.stream()
                .filter(trigger -> trigger.status() == Status.CANDIDATE)
                .map(ZeroLagTrigger::pair)
                .toList();
        Ranked ranked = Ranking.againstSlides(
                triggers,
                List.of(Fold.whole(selection)),
                List.of(slide(settings, selection, cuts, false, candidates)),
                RankingSettings.from(settings));
        return wanted ? PaperStatistic.addTo(ranked, cuts, farPaper, this, segmentAt) : ranked;
    }

    Ranked rank(Settings settings) {
        return rank(settings, CUTS, gps -> 0);
    }

    /** Settings for this many slides, all counted, with no far_paper and no candidate removed. */
    Settings slides(int count) {
        return Settings.defaults()
                .with("slides.years", (count - 0.5) * table.size() / Poisson.YEAR_SECONDS)
                .with("far.exact-count", Integer.MAX_VALUE)
                .with("far.remove-below-count", 0)
                .with("far-paper.max-pairs-per-window", 0);
    }

    @Override
    public List<SpecialistScores> specialists(List<Coincidence> pairs) {
        pairs.forEach(pair -> checked.add(List.of(pair.gpsH1(), pair.gpsL1())));
        return pairs.stream()
                .map(pair -> {
                    SplittableRandom random = random(seed, pair.gpsH1(), pair.gpsL1());
                    return new SpecialistScores((float) random.nextDouble(), (float) random.nextDouble());
                })
                .toList();
    }

    @Override
    public List<LocalScores> local(List<Coincidence> pairs) {
        return pairs.stream()
                .map(pair -> new LocalScores(
                        pair.sigmaNet(),
                        new SpecialistScores(
                                random(seed, pair.gpsL1(), ~pair.gpsH1()).nextInt(5) == 0 ? 0 : 1, 0)))
                .toList();
    }

    private static SplittableRandom random(long seed, long a, long b) {
        return new SplittableRandom(new SplittableRandom(seed * 1_000_003 + a).nextLong() + b);
    }

    /** One slide with no shortcut: every pair formed and ranked, then chained. */
    List<Coincidence> bruteForce(int slide, int offset, boolean clustered) {
        PaperPairing pairing = pairing(CUTS, false, false);
        List<Coincidence> found = new ArrayList<>();
        Coincidence previous = null;
        for (int h = 0; h < table.size(); h++) {
            int l = (h + offset) % table.size();
            if (Coincidence.of(table, slide, h, l).sigmaNet() > 4) {
                Coincidence pair = pairing.measure(table, slide, h, l);
                boolean chained = clustered
                        && previous != null
                        && pair.gpsH1() - previous.gpsH1() <= 4
                        && pair.gpsL1() > previous.gpsL1()
                        && pair.gpsL1() - previous.gpsL1() <= 4;
                if (!chained) {
                    found.add(pair);
                } else if (pair.sigmaNet() > found.get(found.size() - 1).sigmaNet()) {
                    found.set(found.size() - 1, pair);
                }
                previous = pair;
            }
        }
        return found;
    }

    /** All the slides that a search would make. */
    List<Coincidence> bruteForce(int slides, boolean clustered) {
        return SlideBlock.nearest(table.size(), slides, 5).stream()
                .filter(block -> block.from() == 0)
                .flatMap(block -> IntStream.range(0, block.slides())
                        .boxed()
                        .flatMap(k -> bruteForce(block.firstSlide() + k, block.firstOffset() + k, clustered).stream()))
                .toList();
    }
}
