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
 * @param mendings gives what was done to a window's strain before that
 * @param causal whether a window may be judged only by data that ends with it, as in the live node
 * @param checkFolder where the results of costly checks may be kept; it serves this strain and front end alone
 */
public record ScoredStrain(
        Observation data,
        NoiseLevels levels,
        Filters filters,
        Mendings mendings,
        boolean causal,
        Optional<Path> checkFolder) {
    public interface Filters {
        WhiteningFilter at(Detector detector, long gps);
    }

    public interface Mendings {
        Mending at(Detector detector, long gps);
    }

    /** Other strain, such as this with an injection, to which no stored check applies. */
    public ScoredStrain with(Observation other) {
        return new ScoredStrain(other, levels, filters, mendings, causal, Optional.empty());
    }

    public ScoredStrain with(Filters other) {
        return new ScoredStrain(
                data,
                levels,
                other,
                (detector, gps) -> mendings.at(detector, gps).holesOnly(),
                causal,
                Optional.empty());
    }

    /** Reads a window into a buffer of {@link Window#SAMPLES}. */
    public RawStrain read(Detector detector, long gps, double[] buffer) {
        Segment span = Window.around(gps);
        data.strain(detector).read(span, buffer);
        return mendings.at(detector, gps).mend(new RawStrain(buffer, span.start(), filters.at(detector, gps)), gps);
    }
}
