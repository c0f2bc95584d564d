package org.madgrav.engine.scoring;

import java.nio.file.Path;
import java.util.Optional;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/**
 * The way back from scores to the strain, for vetoes, injections and pictures.
 *
 * @param filters gives the filter that whitened a window when it was scored
 * @param causal whether a window may be judged only by data that ends with it, as in the live node
 * @param checkFolder where the results of costly checks may be kept; it serves this strain and front end alone
 */
public record ScoredStrain(
        Observation data, NoiseLevels levels, Filters filters, boolean causal, Optional<Path> checkFolder) {
    public interface Filters {
        WhiteningFilter at(Detector detector, long gps);
    }

    /** Other strain, such as this with an injection, to which no stored check applies. */
    public ScoredStrain with(Observation other) {
        return new ScoredStrain(other, levels, filters, causal, Optional.empty());
    }

    public ScoredStrain with(Filters other) {
        return new ScoredStrain(data, levels, other, causal, Optional.empty());
    }

    /** Reads a window into a buffer of {@link Window#SAMPLES}. */
    public RawStrain read(Detector detector, long gps, double[] buffer) {
        Segment span = Window.around(gps);
        data.strain(detector).read(span, buffer);
        return new RawStrain(buffer, span.start(), filters.at(detector, gps));
    }
}
