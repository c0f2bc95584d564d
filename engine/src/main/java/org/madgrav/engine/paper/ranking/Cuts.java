package org.madgrav.engine.paper.ranking;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.ranking.SpecialistScores;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.ranking.Vetoes;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.settings.Settings;

/** The trigger and the cuts, which zero lag, slides and injections meet alike. */
public record Cuts(
        Trigger trigger,
        double maxSigmaNet,
        double minGNet,
        double minLnLambda,
        double minSpecialist,
        int localAsdSeconds) {

    public static Cuts from(Settings settings) {

        int localAsdSeconds = settings.integer("cuts.local-asd-seconds", 0, 512);
        if (localAsdSeconds == 1) {
            throw new BadInputException("cuts.local-asd-seconds", "must be 0, or 2 or more");
        }
        return new Cuts(
                Trigger.from(settings, "trigger.sigma-net"),
                settings.number("cuts.max-sigma-net"),
                settings.number("cuts.min-g-net"),
                settings.number("cuts.min-ln-lambda"),
                settings.number("cuts.min-specialist", 0, 1),
                localAsdSeconds);
    }

    /** The outcome of the cuts that need only stored scores. A pair that is ranked on σ_net has no lnΛ to cut on. */
    Status onScores(Coincidence pair) {
        if (pair.sigmaNet() >= maxSigmaNet) {
            return Status.SIGMA_NET_CAP;
        }
        if (pair.gNet() < minGNet) {
            return Status.G_NET;
        }
        return !Float.isNaN(pair.lnLambda()) && pair.lnLambda() < minLnLambda ? Status.LN_LAMBDA : Status.CANDIDATE;
    }

    public boolean passes(SpecialistScores scores) {
        return Math.max(scores.highMass(), scores.lowMass()) > minSpecialist;
    }

    /** The local-ASD veto. A pair that is ranked on σ_net must also still trigger. */
    public boolean passes(LocalScores local, boolean rankedOnSigmaNet) {
        return passes(local.specialists()) && (!rankedOnSigmaNet || local.sigmaNet() > trigger.sigmaNet());
    }

    /** The outcome of every cut. Each costly check is made only for the pairs that reach it. */
    public List<Status> apply(List<Coincidence> pairs, StrainChecks checks) {
        Status[] outcomes = pairs.stream().map(this::onScores).toArray(Status[]::new);
        drop(pairs, outcomes, Status.SPECIALISTS, checks::specialists, (pair, scores) -> passes(scores));
        if (localAsdSeconds > 0) {
            drop(
                    pairs,
                    outcomes,
                    Status.LOCAL_ASD,
                    checks::local,
                    (pair, local) -> passes(local, Float.isNaN(pair.lnLambda())));
        }
        return List.of(outcomes);
    }

    public Vetoes vetoes(StrainChecks checks) {
        return new Vetoes() {
            @Override
            public List<Status> apply(List<Coincidence> pairs) {
                return Cuts.this.apply(pairs, checks);
            }

            @Override
            public List<ZeroLagTrigger> judge(int fold, List<Coincidence> pairs) {
                List<SpecialistScores> scores = checks.specialists(pairs);
                List<Status> outcomes = apply(pairs);
                return IntStream.range(0, pairs.size())
                        .mapToObj(i -> new ZeroLagTrigger(fold, pairs.get(i), scores.get(i), outcomes.get(i)))
                        .toList();
            }

            @Override
            public void rehearse(Coincidence pair) {
                if (localAsdSeconds > 0) {
                    checks.local(List.of(pair));
                }
            }
        };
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
