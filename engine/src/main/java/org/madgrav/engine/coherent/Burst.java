package org.madgrav.engine.coherent;

/**
 * An event as users see it. The SNRs are those of its one chirplet, and so fall short of a template's.
 *
 * @param offsetSeconds from H1's window to the event
 * @param delaySeconds how much later L1 sees it
 * @param bandwidthHz like {@code durationSeconds}, twice the standard deviation
 * @param lean positive if the frequency rises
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
