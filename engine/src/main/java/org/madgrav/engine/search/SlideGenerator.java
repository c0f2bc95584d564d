package org.madgrav.engine.search;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.scoring.StoredWindows;

/** Works out tasks of one chunk after another, with the same scratch space. Serves one thread. */
public final class SlideGenerator {
    private final Map<Integer, Pairing> pairings = new HashMap<>();
    private @Nullable OpenChunk chunk;
    private @Nullable StoredWindows windows;

    /** Stores what the task yields. All its chunks must be of one search. */
    public void run(OpenChunk of, SlideTask task) {
        if (!of.equals(chunk)) {
            chunk = of;
            windows = of.newWindows();
        }
        Pairing pairing = pairings.computeIfAbsent(
                task.fold(),
                fold -> of.selection(fold)
                        .newPairing(
                                (detector, gps) ->
                                        Objects.requireNonNull(windows).find(detector, gps),
                                false));
        of.store(
                task,
                task.isZeroLag()
                        ? new Pairing.Yield(pairing.triggers(task.table(), task.block()), List.of())
                        : pairing.survivors(task.table(), task.block()));
    }
}
