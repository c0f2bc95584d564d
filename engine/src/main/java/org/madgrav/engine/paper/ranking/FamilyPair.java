package org.madgrav.engine.paper.ranking;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.ranking.SpecialistScores;

/** A slid pair in the paper's background. Pairs that share a few seconds of L1 form a family, and count once. */
record FamilyPair(Coincidence pair, long family, SpecialistScores specialists) {
    /** The families with a pair that is louder than the candidate and scores at least as well with one specialist. */
    static int louderFamilies(List<FamilyPair> background, float lnLambda, SpecialistScores scores, Specialist arm) {
        return (int) background.stream()
                .filter(other -> other.pair.lnLambda() > lnLambda && other.score(arm) >= score(scores, arm))
                .mapToLong(FamilyPair::family)
                .distinct()
                .count();
    }

    /**
     * {@link #louderFamilies} for many queries in one sweep. Both lists are loudest first. A Fenwick tree over the
     * scores holds each family's best score so far.
     */
    static int[] louderFamilies(List<FamilyPair> background, List<FamilyPair> queries, Specialist arm) {
        double[] falling = background.stream()
                .mapToDouble(pair -> -pair.score(arm))
                .sorted()
                .distinct()
                .toArray();
        int[] tree = new int[falling.length + 1];
        Map<Long, Integer> best = new HashMap<>();
        int[] counts = new int[queries.size()];
        int next = 0;
        for (int q = 0; q < counts.length; q++) {
            FamilyPair query = queries.get(q);
            for (; next < background.size() && background.get(next).pair.lnLambda() > query.pair.lnLambda(); next++) {
                int place = placesAtLeast(falling, background.get(next).score(arm));
                Integer held = best.get(background.get(next).family);
                if (held == null || place < held) {
                    best.put(background.get(next).family, place);
                    add(tree, place, 1);
                    add(tree, held == null ? tree.length : held, -1);
                }
            }
            for (int i = placesAtLeast(falling, query.score(arm)); i > 0; i -= i & -i) {
                counts[q] += tree[i];
            }
        }
        return counts;
    }

    private static int placesAtLeast(double[] falling, float score) {
        int found = Arrays.binarySearch(falling, -score);
        return found >= 0 ? found + 1 : -found - 1;
    }

    private static void add(int[] tree, int place, int change) {
        for (int i = place; i < tree.length; i += i & -i) {
            tree[i] += change;
        }
    }

    /** Each family's first pair, in the order given. */
    static List<FamilyPair> firstOfEachFamily(Stream<FamilyPair> pairs) {
        Set<Long> seen = new HashSet<>();
        return pairs.filter(pair -> seen.add(pair.family)).toList();
    }

    static float score(SpecialistScores scores, Specialist arm) {
        return arm == Specialist.HIGH_MASS ? scores.highMass() : scores.lowMass();
    }

    private float score(Specialist arm) {
        return score(specialists, arm);
    }
}
