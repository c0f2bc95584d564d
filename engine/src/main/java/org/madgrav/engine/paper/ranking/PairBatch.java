package org.madgrav.engine.paper.ranking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.madgrav.engine.paper.features.PeakScreen;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.strain.Detector;

/**
 * Gathers the pairs whose C is wanted, so that a GPU can bound it for many at once; without one, the CPU bounds each. A bound only ever drops a pair that
 * its exact C would drop too, so the outcome is the same to the bit with a GPU or without. Serves one thread.
 */
public final class PairBatch {
    /** Receives the pairs in the order in which they were added. */
    public interface Listener {
        /** {@code bound} is no lower than the pair's C. */
        void bounded(int slide, int h, int l, float bound);
    }

    private final ScoreTable table;
    private final PairCoherence coherence;
    private final Listener listener;
    private final int[] slides = new int[PeakScreen.MAX_PAIRS];
    private final int[] windowsH1 = new int[slides.length];
    private final int[] windowsL1 = new int[slides.length];
    private int size;

    public PairBatch(ScoreTable table, PairCoherence coherence, Listener listener) {
        this.table = table;
        this.coherence = coherence;
        this.listener = listener;
    }

    public void add(int slide, int h, int l) {
        slides[size] = slide;
        windowsH1[size] = h;
        windowsL1[size] = l;
        // With no GPU to wait for, a pair is best done while its spectra are still in the cache.
        if (++size == slides.length || coherence.screen.equals(PeakScreen.NONE)) {
            flush();
        }
    }

    /** Passes on what is still held. */
    public void flush() {
        Optional<float[]> peaks = size == 0 ? Optional.empty() : coherence.screen.peaks(this::gather);
        for (int i = 0; i < size; i++) {
            float ceiling = PairCoherence.ceiling(table, windowsH1[i], windowsL1[i]);
            float peak = peaks.isPresent()
                    ? peaks.get()[i] + PeakScreen.MARGIN
                    : coherence.peakBound(table, windowsH1[i], windowsL1[i]);
            listener.bounded(slides[i], windowsH1[i], windowsL1[i], ceiling * Math.min(1, peak));
        }
        size = 0;
    }

    private PeakScreen.Pairs gather() {
        List<float[]> spectra = new ArrayList<>();
        return new PeakScreen.Pairs(
                spectra, gather(Detector.H1, windowsH1, spectra), gather(Detector.L1, windowsL1, spectra));
    }

    /** Adds each window's spectrum once, and returns where each pair's is. */
    private int[] gather(Detector detector, int[] windows, List<float[]> spectra) {
        Map<Integer, Integer> places = new HashMap<>();
        return Arrays.stream(windows, 0, size)
                .map(window -> places.computeIfAbsent(window, first -> {
                    spectra.add(coherence.unit(detector, table.gps()[first]).clone());
                    return spectra.size() - 1;
                }))
                .toArray();
    }
}
