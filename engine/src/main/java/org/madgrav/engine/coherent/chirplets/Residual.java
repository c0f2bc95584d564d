package org.madgrav.engine.coherent.chirplets;

/**
 * The energy in the half second around an event, after its chirplet is subtracted and the detectors are aligned in time
 * and phase. If H1 has the share s of the fit's energy, the coherent stream is √s·H1 + √(1 − s)·L1. The null stream is
 * the orthogonal combination, in which a wave that both detectors see cancels.
 *
 * @param before the coherent stream's excess energy before the chirplet's centre; {@code after} is that from the centre
 *     on
 * @param nullStream the null stream's excess energy
 * @param loudH1 H1's energy in the pixels that are loud in the network; {@code loudL1} is L1's
 * @param cross Re(H1·L1*), summed over the same pixels
 */
record Residual(float before, float after, float nullStream, float loudH1, float loudL1, float cross) {}
