package org.madgrav.engine.strain.input;

import java.util.List;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;

/** Strain that knows why each second of its files was left out, and can still read the seconds that only a veto took. */
public interface SelectedStrain extends StrainSource {
    Detector detector();

    TimeSelection time();

    /** Like {@link #read}, for a span inside one segment of {@link TimeSelection#beforeVetoes}. */
    void readBeforeVetoes(Segment span, double[] into);

    @Override
    default List<Segment> segments() {
        return time().kept();
    }

    default List<RemovedTime> removed() {
        return time().removed();
    }

    @Override
    default StrainSource bridging(int longestHoleSeconds) {
        return longestHoleSeconds == 0 ? this : new BridgedStrain(this, longestHoleSeconds);
    }
}
