package org.madgrav.engine.coherent.ranking;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.SlideBlock;

/** The pairs that trigger in a short stretch of one block of slides, in the order found and by the windows that they share. */
final class PendingPairs {
    /** H1 windows in a stretch. Enough that a loud L1 window fills its batches, and few enough to stay in the cache. */
    static final int WINDOWS = 96;

    /** The pairs that have one window in common. */
    static final class Sharing {
        int[] pairs = new int[16];
        int count;

        private void add(int pair) {
            if (count == pairs.length) {
                pairs = Arrays.copyOf(pairs, 2 * count);
            }
            pairs[count++] = pair;
        }
    }

    final List<Sharing> byH1 = sharings(WINDOWS);
    final List<Sharing> byL1;
    private final int firstSlide;
    /** Each pair's slide, H1 window and L1 window. */
    private int[] triples = new int[3 * 256];

    private int size;

    PendingPairs(SlideBlock block) {
        firstSlide = block.firstSlide();
        byL1 = sharings(WINDOWS + block.slides());
    }

    private static List<Sharing> sharings(int count) {
        return Stream.generate(Sharing::new).limit(count).toList();
    }

    boolean reaches(int h) {
        return size == 0 || h < h(0) + WINDOWS;
    }

    /** Pairs must come in the order of their H1 windows, and be within reach. */
    void add(int slide, int h, int l) {
        if (3 * size == triples.length) {
            triples = Arrays.copyOf(triples, 6 * size);
        }
        triples[3 * size] = slide;
        triples[3 * size + 1] = h;
        triples[3 * size + 2] = l;
        byH1.get(h - h(0)).add(size);
        // An L1 window that meets h in one slide meets h − 1 in the next.
        byL1.get(h - h(0) + slide - firstSlide).add(size);
        size++;
    }

    int slide(int pair) {
        return triples[3 * pair];
    }

    int h(int pair) {
        return triples[3 * pair + 1];
    }

    int l(int pair) {
        return triples[3 * pair + 2];
    }

    void clear() {
        size = 0;
        byH1.forEach(sharing -> sharing.count = 0);
        byL1.forEach(sharing -> sharing.count = 0);
    }
}
