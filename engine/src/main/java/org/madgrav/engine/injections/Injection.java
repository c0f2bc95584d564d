package org.madgrav.engine.injections;

import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/** A signal that is ready to be added to strain. It holds up to a few megabytes; its {@link #parameters} do not. */
public record Injection(InjectionParameters parameters, Transient h1, Transient l1, double gain) {
    /** No injection starts more than this before its peak. */
    public static final int LONGEST_LEAD_SECONDS = 64;

    /** No injection ends more than this after its peak. */
    public static final int LONGEST_TAIL_SECONDS = 3;

    /**
     * Adds what this detector sees during {@code span} to the raw 4096 Hz strain at the start of {@code strain}. The
     * envelope peaks in H1 at GPS {@code peakSecond + peakFraction}, and in L1 after the light travel time. The sky
     * direction is fixed to the Earth, so the SNR is the same at any time.
     */
    public void addTo(Detector detector, double[] strain, Segment span, long peakSecond, double peakFraction) {
        detector.pick(h1, l1).addTo(strain, span, peakSecond, peakFraction, gain);
    }
}
