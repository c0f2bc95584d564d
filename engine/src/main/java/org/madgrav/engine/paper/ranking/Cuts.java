package org.madgrav.engine.paper.ranking;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.ranking.SpecialistScores;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.settings.Profile;
import org.madgrav.engine.settings.Settings;

/** The trigger and the cuts, which zero lag, slides and injections meet alike. */
public record Cuts(
        Profile profile,
        Trigger trigger,
        double maxSigmaNet,
        double minGNet,
        double minLnLambda,
        double minSpecialist,
        int localAsdSeconds) {
    /** For the paper profile. */
    public Cuts(
            Trigger trigger,
            double maxSigmaNet,
            double minGNet,
            double minLnLambda,
            double minSpecialist,
            int localAsdSeconds) {
        this(Profile.PAPER, trigger, maxSigmaNet, minGNet, minLnLambda, minSpecialist, localAsdSeconds);
    }

    /** The coherent profile has only a floor on lnΛ. */
    public static Cuts coherent(Trigger trigger, double minLnLambda) {
        return new Cuts(Profile.COHERENT, trigger, Double.MAX_VALUE, -Double.MAX_VALUE, minLnLambda, 0, 0);
    }

    public static Cuts from(Settings settings) {
        if (Profile.of(settings) == Profile.COHERENT) {
            return coherent(Trigger.from(settings), settings.number("coherent.min-ln-lambda"));
        }
        int localAsdSeconds = settings.integer("cuts.local-asd-seconds", 0, 512);
        if (localAsdSeconds == 1) {
            throw new BadInputException("cuts.local-asd-seconds", "must be 0, or 2 or more");
        }
        return new Cuts(
                Trigger.from(settings),
                settings.number("cuts.max-sigma-net"),
                settings.number("cuts.min-g-net"),
                settings.number("cuts.min-ln-lambda"),
                settings.number("cuts.min-specialist", 0, 1),
                localAsdSeconds);
    }

    /** The outcome of the cuts that need only stored scores. An lnΛ that is not known passes. */
    public Status onScores(Coincidence pair) {
        if (pair.sigmaNet() >= maxSigmaNet) {
            return Status.SIGMA_NET_CAP;
        }
        if (pair.gNet() < minGNet) {
            return Status.G_NET;
        }
        return pair.lnLambda() < minLnLambda ? Status.LN_LAMBDA : Status.CANDIDATE;
    }

    public boolean passes(SpecialistScores scores) {
        return Math.max(scores.highMass(), scores.lowMass()) > minSpecialist;
    }

    /** The veto. What is ranked on σ_net must also still trigger. */
    public boolean passes(LocalScores local, boolean rankedOnSigmaNet) {
        return passes(local.specialists()) && (!rankedOnSigmaNet || local.sigmaNet() > trigger.sigmaNet());
    }

    /** The specialists' scores, in a profile that has them. */
    public List<SpecialistScores> specialists(List<Coincidence> pairs, StrainChecks inspector) {
        return profile == Profile.PAPER
                ? inspector.specialists(pairs)
                : Collections.nCopies(pairs.size(), SpecialistScores.NONE);
    }

    /** The outcome of every cut. Each costly check is made only for the pairs that reach it. */
    public List<Status> apply(List<Coincidence> pairs, StrainChecks inspector) {
        Status[] outcomes = pairs.stream().map(this::onScores).toArray(Status[]::new);
        if (profile == Profile.PAPER) {
            drop(pairs, outcomes, Status.SPECIALISTS, inspector::specialists, (pair, scores) -> passes(scores));
        }
        if (localAsdSeconds > 0) {
            drop(
                    pairs,
                    outcomes,
                    Status.LOCAL_ASD,
                    inspector::local,
                    (pair, local) -> passes(local, Float.isNaN(pair.lnLambda())));
        }
        return List.of(outcomes);
    }

    private static <S> void drop(
            List<Coincidence> pairs,
            Status[] outcomes,
            Status cut,
            Function<List<Coincidence>, List<S>> score,
            BiPredicate<Coincidence, S> passes) {
        int[] alive = IntStream.range(0, outcomes.length)
                .filter(i -> outcomes[i] == Status.CANDIDATE)
                .toArray();
        List<S> scores = score.apply(Arrays.stream(alive).mapToObj(pairs::get).toList());
        for (int i = 0; i < alive.length; i++) {
            if (!passes.test(pairs.get(alive[i]), scores.get(i))) {
                outcomes[alive[i]] = cut;
            }
        }
    }
}
