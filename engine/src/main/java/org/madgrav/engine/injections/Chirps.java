package org.madgrav.engine.injections;

import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.waveforms.FrequencyGrid;
import org.madgrav.engine.waveforms.FrequencySeries;

/** Fits a merger's frequency-domain waveform into a finite time, with no wrap-around and no sharp edge. */
final class Chirps {
    static final double TAIL_SECONDS = 0.75;
    static final int SHORTEST_SECONDS = 4;
    static final double NYQUIST_HZ = StrainSource.SAMPLE_RATE_HZ / 2.0;
    static final double LOWEST_HZ = 10;

    private static final double BAND_START_HZ = 20;
    /** A waveform must start by this frequency, so that it has faded in by the start of the band. */
    private static final double LATEST_START_HZ = 18;
    /** This factor allows for what the leading-order chirp time leaves out. */
    private static final double DURATION_MARGIN = 1.1;

    private static final double PEAK_SEARCH_SECONDS = 0.2;

    private Chirps() {}

    /**
     * Returns the coarsest grid whose period holds the whole signal above 18 Hz. The mode with the highest m starts
     * first.
     */
    static FrequencyGrid grid(Merger merger, int highestM) {
        double harmonic = highestM / 2.0;
        int seconds = SHORTEST_SECONDS;
        while (merger.secondsFrom(LATEST_START_HZ / harmonic) > roomSeconds(seconds)) {
            seconds *= 2;
        }
        double startHz = Math.max(LOWEST_HZ, harmonic * merger.frequencyHzAt(roomSeconds(seconds)));
        return new FrequencyGrid(1.0 / seconds, startHz, NYQUIST_HZ);
    }

    /** The longest chirp time that fits in a period of this length. */
    static double roomSeconds(double periodSeconds) {
        return (periodSeconds - 2 * TAIL_SECONDS) / DURATION_MARGIN;
    }

    /** Fades the strain in from {@code startHz}, and out over the last tenth of its frequencies. */
    static FrequencySeries smoothed(FrequencySeries strain, double startHz) {
        double fullHz = Math.max(1.1 * startHz, Math.min(BAND_START_HZ, startHz + 5));
        double endHz = Math.min(NYQUIST_HZ, strain.bins() * strain.stepHz());
        return strain.faded(startHz, fullHz).faded(endHz, 0.9 * endHz);
    }

    /** Returns about the last second of the dominant mode, in a period of 2 s, in which the peak is cheaper to find. */
    static FrequencySeries lastSecond(FrequencySeries strain, Merger merger) {
        int stride = (int) Math.round(0.5 / strain.stepHz());
        double[] coarse = new double[2 * (strain.bins() / stride)];
        for (int i = 0; i < coarse.length; i++) {
            coarse[i] = strain.values()[stride * (i - i % 2) + i % 2];
        }
        return new FrequencySeries(0.5, coarse).faded(merger.frequencyHzAt(1), merger.frequencyHzAt(0.6));
    }

    /** Returns the time, within 0.2 s of t = 0, at which the modulus of the analytic signal is largest. */
    static double peakSeconds(FrequencySeries strain) {
        double[] rotated = new double[strain.values().length];
        for (int i = 0; i < rotated.length; i += 2) {
            rotated[i] = strain.values()[i + 1];
            rotated[i + 1] = -strain.values()[i];
        }
        double[] inPhase = strain.samples();
        double[] quadrature = new FrequencySeries(strain.stepHz(), rotated).samples();
        int reach = (int) (PEAK_SEARCH_SECONDS * StrainSource.SAMPLE_RATE_HZ);
        int peak = 0;
        double largest = 0;
        for (int i = -reach; i <= reach; i++) {
            int at = Math.floorMod(i, inPhase.length);
            double power = inPhase[at] * inPhase[at] + quadrature[at] * quadrature[at];
            if (power > largest) {
                largest = power;
                peak = i;
            }
        }
        return peak / (double) StrainSource.SAMPLE_RATE_HZ;
    }
}
