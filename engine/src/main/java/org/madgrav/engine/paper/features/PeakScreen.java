package org.madgrav.engine.paper.features;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Estimates the correlation peaks of many pairs at once, on a GPU. An estimate only spares {@link Coherence} the pairs
 * that cannot matter, and never becomes a pair's C. Safe to use from many threads.
 */
public interface PeakScreen {
    PeakScreen NONE = pairs -> Optional.empty();

    int MAX_PAIRS = 1024;

    /** No estimate is further off. At worst, float sums of 2000 products of unit spectra are 2e-4 off on each side. */
    float MARGIN = 1e-3f;

    /** Spectra of unit norm, and the positions among them of each pair's two. */
    record Pairs(List<float[]> spectra, int[] h1, int[] l1) {}

    /** Each pair's estimate; or nothing, without asking for the pairs, if no GPU is free. */
    Optional<float[]> peaks(Supplier<Pairs> pairs);
}
