package org.madgrav.engine.coherent;

/**
 * An event as users see it. The SNRs are those of one chirplet, and so fall short of a matched template's.
 *
 * @param offsetSeconds the event's time in H1 minus the centre of H1's window
 * @param delaySeconds the arrival time at L1 minus that at H1
 * @param bandwidthHz twice the chirplet's standard deviation in frequency
 * @param durationSeconds twice its standard deviation in time
 * @param lean its chirp rate c, without units: positive if the frequency rises, and 0 for a sine-Gaussian. The chirplet
 *     lasts √(1 + c²) times as long as the sine-Gaussian of the same bandwidth.
 */
public record Burst(
        float offsetSeconds,
        float delaySeconds,
        float snrH1,
        float snrL1,
        float frequencyHz,
        float bandwidthHz,
        float durationSeconds,
        float lean) {}
