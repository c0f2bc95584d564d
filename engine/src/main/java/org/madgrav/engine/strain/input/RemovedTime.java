package org.madgrav.engine.strain.input;

import java.util.List;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/** Time that the files hold but that is not on offer. A second is listed under the first reason that removed it. */
public record RemovedTime(String reason, List<Segment> segments) {
    public long seconds() {
        return Segments.totalSeconds(segments);
    }
}
