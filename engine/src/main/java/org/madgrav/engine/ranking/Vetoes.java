package org.madgrav.engine.ranking;

import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;

/** A profile's cuts, which may go back to the strain. */
public interface Vetoes {
    /** The outcome for each pair, in order. */
    List<Status> apply(List<Coincidence> pairs);

    /** The same for zero-lag triggers, with what the tables show of the checks. */
    default List<ZeroLagTrigger> judge(int fold, List<Coincidence> pairs) {
        List<Status> outcomes = apply(pairs);
        return IntStream.range(0, pairs.size())
                .mapToObj(i -> new ZeroLagTrigger(fold, pairs.get(i), SpecialistScores.NONE, outcomes.get(i)))
                .toList();
    }

    /** Makes every check on a pair, even those that it would not reach, so that Java compiles them. */
    default void rehearse(Coincidence pair) {}
}
