package org.madgrav.engine.live.frames;

/**
 * One GPS second of both detectors, as it came from their frames.
 *
 * @param arrivedNanos when the later of the two frames was seen
 */
public record Second(long gps, Side h1, Side l1, long arrivedNanos) {
    /** Longer than the resampling filter reaches at any rate. */
    public static final int ENDING_SAMPLES = 128;

    /**
     * One detector.
     *
     * @param ending the last samples of the second before, resampled now that what follows them is known; or empty
     */
    public record Side(String channel, double[] ending, double[] samples) {}
}
