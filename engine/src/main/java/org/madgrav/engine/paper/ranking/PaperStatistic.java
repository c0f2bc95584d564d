package org.madgrav.engine.paper.ranking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongToIntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.Foreground;
import org.madgrav.engine.ranking.PaperCalibration;
import org.madgrav.engine.ranking.PaperRates;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Rate;
import org.madgrav.engine.ranking.SpecialistScores;
import org.madgrav.engine.ranking.Stratum;
import org.madgrav.engine.ranking.ZeroLagTrigger;

/** The paper's statistic of record, counted as the authors' code counts it, weaknesses included. */
public final class PaperStatistic {
    /** A fold's strata, the most slides that any had, and their unclustered pairs above the lnΛ floor, loudest first. */
    private record Slid(List<Stratum> strata, int slides, List<Coincidence> pairs) {
        long windows() {
            return strata.stream().mapToLong(Stratum::windows).sum();
        }

        /** The pairs of windows in the {@code count} slides that {@link #isAmong} picks. */
        double pairsFormed(int count) {
            return strata.stream()
                    .filter(stratum -> count > 0 && stratum.slides() > 0)
                    .mapToDouble(stratum -> {
                        long picked = (stratum.slides() - 1L) * count / slides + 1;
                        return (double) picked * stratum.windows();
                    })
                    .sum();
        }
    }

    private static final double[] RATES_PER_YEAR = {1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01};
    private static final double SECONDS_PER_PAIR = 0.5;

    private final List<PaperFold> folds;
    private final List<Boolean> oneSegment;
    private final LongToIntFunction segmentAt;
    private final int reachSeconds;
    private final Foreground listed;
    private final PaperCalibration calibration;

    private PaperStatistic(
            List<PaperFold> folds,
            List<Slid> slid,
            List<ZeroLagTrigger> candidates,
            int reachSeconds,
            LongToIntFunction segmentAt) {
        this.folds = folds;
        this.segmentAt = segmentAt;
        oneSegment = slid.stream().map(this::isOneSegment).toList();
        this.reachSeconds = reachSeconds;
        listed = Foreground.around(
                candidates.stream()
                        .filter(candidate -> folds.get(candidate.fold()).count(candidate, own(candidate))
                                < RATES_PER_YEAR[0]
                                        * folds.get(candidate.fold()).halvedYears())
                        .map(ZeroLagTrigger::pair)
                        .toList(),
                reachSeconds);
        double[] pseudoRates = folds.stream()
                .flatMapToDouble(fold -> Arrays.stream(fold.pseudoRates(listed)))
                .toArray();
        calibration = new PaperCalibration(
                folds.stream().mapToDouble(PaperFold::halvedYears).toArray(),
                RATES_PER_YEAR.clone(),
                Arrays.stream(RATES_PER_YEAR)
                        .mapToInt(x -> (int) Arrays.stream(pseudoRates)
                                .filter(rate -> rate < x)
                                .count())
                        .toArray(),
                folds.stream().map(fold -> fold.trialsFactors(RATES_PER_YEAR)).toArray(double[][]::new));
    }

    /** Gives each candidate its far_paper, or says in a note why that cannot be measured. */
    public static Ranked addTo(
            Ranked ranked, Cuts cuts, FarPaperSettings settings, StrainChecks checks, LongToIntFunction segmentAt) {
        List<Slid> slid = IntStream.range(0, ranked.backgrounds().size())
                .mapToObj(f -> new Slid(
                        ranked.backgrounds().get(f).strata(),
                        ranked.backgrounds().get(f).slides(),
                        ranked.unclustered().get(f)))
                .toList();
        List<String> notes = new ArrayList<>(ranked.notes());
        Optional<PaperStatistic> statistic = measure(
                slid,
                ranked.candidates().stream().map(Candidate::trigger).toList(),
                cuts,
                settings,
                checks,
                segmentAt,
                notes::add);
        List<Candidate> candidates = ranked.candidates().stream()
                .map(one -> new Candidate(
                        one.trigger(),
                        one.far(),
                        one.farExclusive(),
                        statistic.map(known -> known.rates(one.trigger()))))
                .toList();
        return new Ranked(
                ranked.triggers(),
                candidates,
                ranked.backgrounds(),
                ranked.loudestSlides(),
                List.of(),
                statistic.map(known -> known.calibration),
                notes);
    }

    /** Empty, with a note, if the background cannot measure K at one a year. */
    private static Optional<PaperStatistic> measure(
            List<Slid> slid,
            List<ZeroLagTrigger> candidates,
            Cuts cuts,
            FarPaperSettings settings,
            StrainChecks checks,
            LongToIntFunction segmentAt,
            Consumer<String> notes) {
        int[] used =
                slid.stream().mapToInt(fold -> affordableSlides(fold, settings)).toArray();
        double[] years = IntStream.range(0, used.length)
                .mapToDouble(f -> SECONDS_PER_PAIR * slid.get(f).pairsFormed(used[f]) / Poisson.YEAR_SECONDS)
                .toArray();
        boolean limited = IntStream.range(0, used.length)
                .anyMatch(f -> used[f] < slid.get(f).slides());
        if (Arrays.stream(years).anyMatch(time -> time * RATES_PER_YEAR[0] < 1)) {
            notes.accept("far_paper is not measured: its calibration needs two years of slides" + remedy(slid));
            return Optional.empty();
        }
        List<PaperFold> folds = new ArrayList<>();
        for (int f = 0; f < used.length; f++) {
            Slid fold = slid.get(f);
            int count = used[f];
            List<Coincidence> pairs = fold.pairs().stream()
                    .filter(pair -> isAmong(pair.slide(), count, fold.slides()))
                    .toList();
            List<SpecialistScores> scores = checks.specialists(pairs);
            List<FamilyPair> members = IntStream.range(0, pairs.size())
                    .mapToObj(i -> new FamilyPair(
                            pairs.get(i),
                            family(pairs.get(i).gpsL1(), settings.familySeconds(), segmentAt),
                            scores.get(i)))
                    .toList();
            folds.add(new PaperFold(members, years[f], cuts, settings.vetoedPerYear(), checks));
        }
        PaperStatistic statistic =
                new PaperStatistic(folds, slid, candidates, cuts.trigger().clusterSeconds(), segmentAt);
        if (statistic.calibration.k() == 0) {
            notes.accept("far_paper is not measured: no background family passed the cuts, so K is unknown.");
            return Optional.empty();
        }
        if (limited) {
            notes.accept("far_paper uses " + Arrays.stream(used).sum()
                    + " of the slides, as far-paper.max-pairs-per-window allows.");
        }
        if (statistic.oneSegment.contains(true)) {
            notes.accept(
                    "far_paper leaves out only a candidate's own seconds, not its whole segment, since there is no other segment.");
        }
        return Optional.of(statistic);
    }

    /** If there are slides enough, what it would take to afford two years of them. */
    private static String remedy(List<Slid> slid) {
        double pairsPerWindow = 0;
        for (Slid fold : slid) {
            double meanWindows = fold.pairsFormed(fold.slides()) / Math.max(1, fold.slides());
            double needed = Math.ceil(Poisson.YEAR_SECONDS / (RATES_PER_YEAR[0] * SECONDS_PER_PAIR * meanWindows));
            if (needed > fold.slides()) {
                return ".";
            }
            pairsPerWindow = Math.max(
                    pairsPerWindow, needed / fold.slides() * fold.pairs().size() / fold.windows());
        }
        return ", which takes far-paper.max-pairs-per-window = " + Numbers.significant(1.1 * pairsPerWindow, 2) + ".";
    }

    private static int affordableSlides(Slid fold, FarPaperSettings settings) {
        double share = settings.pairsPerWindow()
                * fold.windows()
                / Math.max(1, fold.pairs().size());
        return (int) (fold.slides() * Math.min(1, share));
    }

    /** Picks exactly {@code count} of the slides, evenly spaced. */
    private static boolean isAmong(int slide, int count, int slides) {
        return (long) slide * count % slides < count;
    }

    private static long family(long gpsL1, int familySeconds, LongToIntFunction segmentAt) {
        return (long) segmentAt.applyAsInt(gpsL1) << 40 | gpsL1 / familySeconds;
    }

    private boolean isOneSegment(Slid fold) {
        return fold.strata.stream()
                        .flatMap(stratum -> stratum.seconds().stream())
                        .mapToInt(span -> segmentAt.applyAsInt(span.start()))
                        .distinct()
                        .count()
                <= 1;
    }

    /** The authors drop a candidate's whole segment. Where that would drop everything, the paper's text applies. */
    private Predicate<Coincidence> own(ZeroLagTrigger candidate) {
        if (oneSegment.get(candidate.fold())) {
            return Foreground.around(List.of(candidate.pair()), reachSeconds)::touches;
        }
        int segment = segmentAt.applyAsInt(candidate.pair().gpsH1());
        return pair -> segmentAt.applyAsInt(pair.gpsH1()) == segment || segmentAt.applyAsInt(pair.gpsL1()) == segment;
    }

    private PaperRates rates(ZeroLagTrigger candidate) {
        PaperFold fold = folds.get(candidate.fold());
        double twoChannel = fold.twoChannelRate(candidate.pair());
        int interval = (int) Math.max(
                0, Arrays.stream(RATES_PER_YEAR).filter(x -> twoChannel <= x).count() - 1);
        return new PaperRates(
                Rate.ofPaper(
                        fold.count(candidate, own(candidate).or(listed::touches)), calibration.k(), fold.halvedYears()),
                Rate.ofPaper(fold.count(candidate, own(candidate)), calibration.k(), fold.halvedYears()),
                twoChannel * calibration.trials()[candidate.fold()][interval]);
    }
}
