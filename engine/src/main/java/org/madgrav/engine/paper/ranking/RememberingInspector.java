package org.madgrav.engine.paper.ranking;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.ranking.SpecialistScores;

/** Checks no pair of windows twice, however many of the counts ask for it. */
public final class RememberingInspector implements StrainChecks {
    private record Windows(long gpsH1, long gpsL1) {
        Windows(Coincidence pair) {
            this(pair.gpsH1(), pair.gpsL1());
        }
    }

    private final StrainChecks inspector;
    private final Map<Windows, SpecialistScores> specialists = new HashMap<>();
    private final Map<Windows, LocalScores> local = new HashMap<>();

    public RememberingInspector(StrainChecks inspector) {
        this.inspector = inspector;
    }

    @Override
    public List<SpecialistScores> specialists(List<Coincidence> pairs) {
        return recall(pairs, specialists, inspector::specialists);
    }

    @Override
    public List<LocalScores> local(List<Coincidence> pairs) {
        return recall(pairs, local, inspector::local);
    }

    private static <S> List<S> recall(
            List<Coincidence> pairs, Map<Windows, S> known, Function<List<Coincidence>, List<S>> check) {
        // In time order, neighbours share spectra and file chunks.
        List<Coincidence> fresh = pairs.stream()
                .filter(pair -> !known.containsKey(new Windows(pair)))
                .sorted(Comparator.comparingLong(Coincidence::gpsH1).thenComparingLong(Coincidence::gpsL1))
                .toList();
        List<S> scores = fresh.isEmpty() ? List.of() : check.apply(fresh);
        for (int i = 0; i < fresh.size(); i++) {
            known.put(new Windows(fresh.get(i)), scores.get(i));
        }
        return pairs.stream().map(pair -> known.get(new Windows(pair))).toList();
    }
}
