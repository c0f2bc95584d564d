package org.madgrav.engine.scoring;

import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.strain.Segment;

/** The front end's unit of work: strain that shares one spectrum. Neighbours overlap by 3 s, and share no window. */
public record Block(Segment span) implements Fields.Source {
    /** The time of the first window. */
    public long firstGps() {
        return span.start() + Window.SECONDS / 2;
    }

    public int windows() {
        return (int) span.seconds() - Window.SECONDS + 1;
    }

    @Override
    public Fields fields() {
        return new Fields("Block").with("span", span);
    }
}
