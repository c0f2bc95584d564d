package org.madgrav.engine.settings;

import org.madgrav.engine.io.Fields;

/** A closed interval, such as a frequency band. */
public record Range(double low, double high) implements Fields.Source {
    @Override
    public Fields fields() {
        return new Fields("Range").with("low", low).with("high", high);
    }
}
