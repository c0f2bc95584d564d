package org.madgrav.engine.ranking;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.madgrav.engine.coincidence.Coincidence;

/** Ranks a run's zero-lag triggers against its time slides. */
public final class Ranking {
    private Ranking() {}

    /**
     * Against the folds' own slides.
     *
     * @param triggers of all the chunks, in any order
     * @param slid for each fold
     */
    public static Ranked againstSlides(
            List<ZeroLagTrigger> triggers, List<Fold> folds, List<SlidFold> slid, RankingSettings settings) {
        List<FoldBackground> backgrounds = new ArrayList<>();
        List<Candidate> candidates = new ArrayList<>();
        List<LoudSlide> loudest = new ArrayList<>();
        for (int f = 0; f < folds.size(); f++) {
            Selection selection = folds.get(f).selection();
            List<ZeroLagTrigger> survivors = survivors(triggers, f);
            List<Coincidence> pairs =
                    survivors.stream().map(ZeroLagTrigger::pair).toList();
            List<Stratum> strata = slid.get(f).strata();
            var removal = new HierarchicalRemoval(
                    slid.get(f), pairs, settings, selection.trigger().clusterSeconds());
            backgrounds.add(new FoldBackground(
                    selection.coefficients(),
                    strata.stream().mapToInt(Stratum::slides).max().orElse(0),
                    removal.remaining(),
                    removal.without(pairs),
                    strata));
            candidates.addAll(rank(survivors, backgrounds.get(f), removal::rateOf));
            loudest.addAll(LoudSlide.of(f, removal.remainingEvents(), removal.remaining()));
        }
        return ranked(
                triggers,
                candidates,
                backgrounds,
                loudest,
                slid.stream().map(SlidFold::unclustered).toList());
    }

    /** Against the background of another run, whose selection the triggers must share. */
    public static Ranked againstStored(List<ZeroLagTrigger> triggers, FoldBackground stored) {
        FoldBackground background = stored.lent();
        return ranked(
                triggers,
                rank(survivors(triggers, 0), background, pair -> Optional.empty()),
                List.of(background),
                List.of(),
                List.of());
    }

    /** The triggers of consecutive chunks. One event at the seam of two may have made a trigger in each; the higher stays. */
    public static List<ZeroLagTrigger> joined(List<List<ZeroLagTrigger>> chunks, int clusterSeconds) {
        List<ZeroLagTrigger> all = new ArrayList<>();
        for (List<ZeroLagTrigger> chunk : chunks) {
            List<ZeroLagTrigger> inOrder = new ArrayList<>(chunk);
            inOrder.sort(Comparator.comparingLong(trigger -> trigger.pair().gpsH1()));
            if (!all.isEmpty()
                    && !inOrder.isEmpty()
                    && inOrder.get(0).pair().gpsH1()
                                    - all.get(all.size() - 1).pair().gpsH1()
                            <= clusterSeconds) {
                if (inOrder.get(0).pair().rank()
                        > all.get(all.size() - 1).pair().rank()) {
                    all.remove(all.size() - 1);
                } else {
                    inOrder.remove(0);
                }
            }
            all.addAll(inOrder);
        }
        return all;
    }

    private static List<ZeroLagTrigger> survivors(List<ZeroLagTrigger> triggers, int fold) {
        return triggers.stream()
                .filter(trigger -> trigger.fold() == fold && trigger.status() == Status.CANDIDATE)
                .sorted(Comparator.comparing(ZeroLagTrigger::pair, Coincidence.LOUDEST_FIRST))
                .toList();
    }

    private static List<Candidate> rank(
            List<ZeroLagTrigger> survivors,
            FoldBackground background,
            Function<Coincidence, Optional<Rate>> whenRemoved) {
        Function<Coincidence, Optional<Rate>> inclusive = background.rates(true);
        Function<Coincidence, Optional<Rate>> exclusive = background.rates(false);
        return survivors.stream()
                .map(trigger -> new Candidate(
                        trigger,
                        whenRemoved.apply(trigger.pair()).or(() -> inclusive.apply(trigger.pair())),
                        exclusive.apply(trigger.pair()),
                        Optional.empty()))
                .toList();
    }

    private static Ranked ranked(
            List<ZeroLagTrigger> triggers,
            List<Candidate> candidates,
            List<FoldBackground> backgrounds,
            List<LoudSlide> loudest,
            List<List<Coincidence>> unclustered) {
        Comparator<ZeroLagTrigger> loudestFirst = Comparator.<ZeroLagTrigger>comparingDouble(
                        trigger -> -trigger.pair().sigmaNet())
                .thenComparingLong(trigger -> trigger.pair().gpsH1());
        return new Ranked(
                triggers.stream().sorted(loudestFirst).toList(),
                candidates.stream().sorted(Candidate.ORDER).toList(),
                backgrounds,
                loudest.stream()
                        .sorted(Comparator.comparingDouble(LoudSlide::perYear))
                        .toList(),
                unclustered,
                Optional.empty(),
                List.of());
    }
}
