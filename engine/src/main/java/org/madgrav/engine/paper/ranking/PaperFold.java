package org.madgrav.engine.paper.ranking;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.ranking.Foreground;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.ranking.ZeroLagTrigger;

/** One fold's background as the authors count it: unclustered pairs, families, and half a second for each pair. */
final class PaperFold {
    private final List<FamilyPair> pairs;
    private final double halvedYears;
    private final Cuts cuts;
    private final List<FamilyPair> byLnLambda;
    private final List<FamilyPair> bySigmaNet;
    private final Set<Coincidence> vetoed = new HashSet<>();

    /** Takes every pair above the lnΛ floor, loudest first, and vetoes the leading representatives of each channel. */
    PaperFold(List<FamilyPair> pairs, double halvedYears, Cuts cuts, double vetoedPerYear, StrainChecks checks) {
        this.pairs = pairs;
        this.halvedYears = halvedYears;
        this.cuts = cuts;
        long depth = cuts.localAsdSeconds() == 0 ? 0 : (long) Math.ceil(vetoedPerYear * halvedYears);
        List<FamilyPair> loudest = FamilyPair.firstOfEachFamily(pairs.stream().filter(this::gated));
        List<FamilyPair> strongest = FamilyPair.firstOfEachFamily(pairs.stream()
                        .sorted(Comparator.comparingDouble(pair -> -pair.pair().sigmaNet())))
                .stream()
                .filter(this::gated)
                .toList();
        vetoed.addAll(failures(loudest, depth, false, checks));
        Set<Coincidence> vetoedOnSigmaNet = failures(strongest, depth, true, checks);
        byLnLambda =
                loudest.stream().filter(pair -> !vetoed.contains(pair.pair())).toList();
        bySigmaNet = strongest.stream()
                .filter(pair -> !vetoedOnSigmaNet.contains(pair.pair()))
                .toList();
    }

    private Set<Coincidence> failures(
            List<FamilyPair> representatives, long depth, boolean onSigmaNet, StrainChecks checks) {
        List<Coincidence> leading =
                representatives.stream().limit(depth).map(FamilyPair::pair).toList();
        List<LocalScores> local = checks.local(leading);
        return IntStream.range(0, leading.size())
                .filter(i -> !cuts.passes(local.get(i), onSigmaNet))
                .mapToObj(leading::get)
                .collect(Collectors.toSet());
    }

    double halvedYears() {
        return halvedYears;
    }

    private boolean gated(FamilyPair pair) {
        return cuts.passes(pair.specialists());
    }

    private boolean withinCuts(FamilyPair pair) {
        return cuts.onScores(pair.pair()) == Status.CANDIDATE;
    }

    /** N for a real candidate: the smaller of the two arms' counts, over a background that meets neither gate nor veto. */
    int count(ZeroLagTrigger candidate, Predicate<Coincidence> leftOut) {
        List<FamilyPair> background = pairs.stream()
                .takeWhile(pair -> pair.pair().lnLambda() > candidate.pair().lnLambda())
                .filter(pair -> withinCuts(pair) && !leftOut.test(pair.pair()))
                .toList();
        return Arrays.stream(Specialist.values())
                .mapToInt(arm -> FamilyPair.louderFamilies(
                        background, candidate.pair().lnLambda(), candidate.specialists(), arm))
                .min()
                .orElseThrow();
    }

    /** The uncalibrated rate of each family's representative, ranked as if it were a candidate. */
    double[] pseudoRates(Foreground listed) {
        Predicate<FamilyPair> admitted = pair -> withinCuts(pair) && !listed.touches(pair.pair());
        List<FamilyPair> queries = byLnLambda.stream().filter(admitted).toList();
        List<FamilyPair> background = pairs.stream()
                .filter(admitted)
                .filter(pair -> gated(pair) && !vetoed.contains(pair.pair()))
                .toList();
        int[] highMass = FamilyPair.louderFamilies(background, queries, Specialist.HIGH_MASS);
        int[] lowMass = FamilyPair.louderFamilies(background, queries, Specialist.LOW_MASS);
        return IntStream.range(0, queries.size())
                .mapToDouble(i -> Math.min(highMass[i], lowMass[i]) / halvedYears)
                .toArray();
    }

    /** The two-channel form's rate before N_eff: the better of the plain family ranks in lnΛ and in σ_net. */
    double twoChannelRate(Coincidence candidate) {
        return Math.min(
                        byLnLambda.stream()
                                .filter(other -> other.pair().lnLambda() > candidate.lnLambda())
                                .count(),
                        bySigmaNet.stream()
                                .filter(other -> other.pair().sigmaNet() >= candidate.sigmaNet())
                                .count())
                / halvedYears;
    }

    double[] trialsFactors(double[] ratesPerYear) {
        return TrialsFactor.measure(families(byLnLambda), families(bySigmaNet), halvedYears, ratesPerYear);
    }

    private static long[] families(List<FamilyPair> representatives) {
        return representatives.stream().mapToLong(FamilyPair::family).toArray();
    }
}
