package org.madgrav.engine.scoring;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.conditioning.HoleFiller.Patch;
import org.madgrav.engine.conditioning.SampleRange;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;

/** What one detector's windows need before they are scored: their holes filled, and the filter for their own noise. */
public record Mending(long startGps, List<Piece> pieces) {
    public static final Mending NONE = new Mending(0, List.of());

    /**
     * The windows whose centres lie in some samples, which are counted from {@code startGps}.
     *
     * @param filter null if it is the block's
     */
    public record Piece(
            SampleRange centres,
            List<Patch> patches,
            @Nullable WhiteningFilter filter) {}

    /** The same for a caller that brings its own filters. */
    Mending holesOnly() {
        return new Mending(
                startGps,
                pieces.stream()
                        .map(piece -> new Piece(piece.centres, piece.patches, null))
                        .toList());
    }

    /** Mends one window of a longer strain, which stays as it is. */
    RawStrain copyIfMended(RawStrain strain, long gps) {
        if (pieces.isEmpty()) {
            return strain;
        }
        int first = strain.firstSampleOf(gps);
        double[] window = Arrays.copyOfRange(strain.samples(), first, first + Window.SAMPLES);
        return mend(new RawStrain(window, Window.around(gps).start(), strain.filter()), gps);
    }

    /** Mends a window in the buffer that holds it alone. */
    RawStrain mend(RawStrain window, long gps) {
        int first = (int) (window.startGps() - startGps) * Window.RATE_HZ;
        Optional<Piece> own = pieces.stream()
                .filter(piece -> piece.centres.contains((int) (gps - startGps) * Window.RATE_HZ))
                .findFirst();
        for (Patch patch : own.map(Piece::patches).orElse(List.of())) {
            int from = Math.max(first, patch.from());
            int to = Math.min(first + Window.SAMPLES, patch.from() + patch.samples().length);
            if (from < to) {
                System.arraycopy(patch.samples(), from - patch.from(), window.samples(), from - first, to - from);
            }
        }
        return own.map(Piece::filter)
                .map(filter -> new RawStrain(window.samples(), window.startGps(), filter))
                .orElse(window);
    }
}
