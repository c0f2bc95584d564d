package org.madgrav.engine.paper.ranking;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.LongPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.rank.Percentile;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.recovery.InjectionChain;
import org.madgrav.engine.recovery.InjectionSource;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.WindowTimes;
import org.madgrav.engine.sensitivity.Campaign;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;

/** Fits lnΛ, and derives the cuts that the paper takes from injections, on a run's own data. */
public final class Calibration {
    private static final int GROUP = 16;
    private static final int LEAST_ROWS = 50;
    private static final long MAX_NOISE_DRAWS = 200_000_000;

    private final ScoredRun run;
    private final PaperSelection selection;
    private final Settings settings;
    private final Workers workers;
    private final InjectionSource source;
    private final Pool<InjectionChain> chains;

    public Calibration(ScoredRun run, PaperSelection selection, Workers workers) {
        this.run = run;
        this.selection = selection.with(selection.cuts(), Optional.empty());
        this.workers = workers;
        settings = run.source().settings();
        source = InjectionSource.of(run, workers);
        chains = new Pool<>(() -> new InjectionChain(run));
    }

    /** The lines of a configuration file that freeze lnΛ as fitted on the whole run. */
    public String coefficientSettings() {
        return fit(gps -> true, 0).asSettings() + "ranking.frozen.fitted-for = \""
                + KnownCoefficients.key(selection.frontEnd().model(), settings) + "\"\n";
    }

    /** The lines that set the σ_net cap and the g_net gate, from injections that trigger and pass the specialists. */
    public String cutSettings() {
        Cuts cuts = selection.cuts();
        Cuts open = new Cuts(
                cuts.trigger(), Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0, cuts.minSpecialist(), 0);
        Fold fold = Fold.whole(selection.with(open, Optional.empty()));
        Campaign campaign = InjectionSource.campaign(settings, "sensitivity", seed(2), false);
        List<Coincidence> passed =
                inject(campaign, run.table(workers), (chain, placed) -> chain.recover(placed, fold)).stream()
                        .flatMap(Optional::stream)
                        .filter(recovered -> recovered.status() == Status.CANDIDATE)
                        .map(InjectionChain.Recovered::pair)
                        .toList();
        requireEnough(passed, "injections pass the trigger and the specialists");
        double cap =
                quantile(passed, Coincidence::sigmaNet, 1 - settings.number("ranking.fit.max-sigma-net-loss", 0, 0.5));
        double gate = quantile(passed, Coincidence::gNet, settings.number("ranking.fit.min-g-net-loss", 1e-9, 0.5));
        return "cuts.max-sigma-net = " + Numbers.significant(cap, 4) + "\ncuts.min-g-net = "
                + Numbers.significant(gate, 4) + "\n";
    }

    /** Slid noise pairs against injections, both within one fold. Each {@code stream} has random numbers of its own. */
    public LnLambda fit(LongPredicate holds, int stream) {
        ScoreTable table = run.table(workers).where(holds);
        List<Coincidence> noise = noisePairs(table, stream);
        requireEnough(noise, "slid pairs pass ranking.fit.noise-sigma-net");
        Campaign campaign = InjectionSource.campaign(settings, "ranking.fit", seed(stream), false);
        List<Coincidence> signals =
                inject(campaign, table, (chain, placed) -> chain.loudest(placed, new Fold(selection, holds)));
        return LnLambdaFit.fit(
                Features.from(settings), noise, signals, settings.number("ranking.fit.ridge", 1e-6, 1e9));
    }

    /** Never the seed of a sensitivity campaign, which would then measure the fit on its own training set. */
    private long seed(int stream) {
        return -1 - 3L * settings.integer("injections.seed", 0, Integer.MAX_VALUE) - stream;
    }

    private <R> List<R> inject(
            Campaign campaign, ScoreTable table, BiFunction<InjectionChain, InjectionChain.Placed, R> measure) {
        List<Integer> indices = IntStream.range(0, settings.integer("ranking.fit.injections", LEAST_ROWS, 10_000_000))
                .boxed()
                .toList();
        WindowTimes windows = new WindowTimes(table.coveredSeconds());
        return workers.mapInGroups(
                "injections",
                indices,
                GROUP,
                group -> chains.with(chain -> group.stream()
                        .map(index -> measure.apply(chain, source.place(campaign, index, windows, gps -> true)))
                        .toList()));
    }

    /** Pairs drawn evenly from all slides. The authors take the first few slides' instead. */
    private List<Coincidence> noisePairs(ScoreTable table, int stream) {
        int wanted = settings.integer("ranking.fit.noise-pairs", LEAST_ROWS, 10_000_000);
        Trigger floor = new Trigger(settings.number("ranking.fit.noise-sigma-net"), 0);
        int minShift = RankingSettings.from(settings).minShiftSeconds();
        SplittableRandom random = new SplittableRandom(seed(stream));
        Set<Long> drawn = new TreeSet<>();
        long draws = Math.min(MAX_NOISE_DRAWS, 8L * table.size() * table.size());
        for (long draw = 0; draw < draws && drawn.size() < wanted; draw++) {
            int h = random.nextInt(table.size());
            int l = random.nextInt(table.size());
            if (Math.abs(h - l) >= minShift
                    && floor.fires(table.h1().sigma()[h], table.l1().sigma()[l])) {
                drawn.add((long) h << 32 | l);
            }
        }
        return workers.mapInGroups("noise pairs", List.copyOf(drawn), 1024, group -> {
            PaperPairing pairing = selection.newPairing(run.newWindows(), false);
            return group.stream()
                    .map(both -> pairing.measure(table, 0, (int) (both >> 32), both.intValue()))
                    .toList();
        });
    }

    private static void requireEnough(List<Coincidence> rows, String what) {
        if (rows.size() < LEAST_ROWS) {
            throw new BadInputException(
                    "ranking.fit",
                    "only " + rows.size() + " " + what + "; it takes " + LEAST_ROWS + ", so use more data");
        }
    }

    private static double quantile(List<Coincidence> pairs, ToDoubleFunction<Coincidence> value, double share) {
        return new Percentile().evaluate(pairs.stream().mapToDouble(value).toArray(), 100 * share);
    }
}
