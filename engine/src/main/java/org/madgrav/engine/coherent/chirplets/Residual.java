package org.madgrav.engine.coherent.chirplets;

/**
 * What a fit leaves in the half second around it, once L1 is shifted and turned to match H1. The "sum" weighs the
 * detectors as the fit found them; a wave that both see cancels in the "null".
 *
 * @param before with {@code after}, the sum's excess energy to each side of the chirplet's centre
 * @param inNull the null's excess energy
 * @param loudH1 with {@code loudL1} and {@code cross}: the energies and H1·L1, over the pixels that are loud in both together
 */
record Residual(float before, float after, float inNull, float loudH1, float loudL1, float cross) {}
