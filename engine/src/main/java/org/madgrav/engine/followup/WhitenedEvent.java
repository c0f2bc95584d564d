package org.madgrav.engine.followup;

/**
 * The 2 s around a candidate's window, ready to be matched with waveforms. A spectrum has {@link #BINS} (real, imaginary) pairs.
 *
 * @param seconds the event's time in H1, from the start of the 2 s
 * @param leadSeconds how much strain there is before that
 * @param wavelet the spectrum of the whitened shape that found it
 * @param waveletEnergy the squared network SNR of that shape
 */
public record WhitenedEvent(
        long gps, Side h1, Side l1, double seconds, double leadSeconds, double[] wavelet, double waveletEnergy) {
    public static final int SECONDS = 2;
    public static final int RATE_HZ = 1024;
    public static final int SAMPLES = SECONDS * RATE_HZ;
    public static final int BINS = SAMPLES / 2;

    /**
     * One detector.
     *
     * @param strain whitened, so that noise in the band has the spectrum of unit variance
     * @param response the gain from raw strain to that in each bin; zero outside the band
     */
    public record Side(double[] strain, double[] response) {}

    /** The GPS time of a moment in the 2 s. */
    double gpsAt(double fromStart) {
        return (double) gps - SECONDS / 2.0 + fromStart;
    }
}
