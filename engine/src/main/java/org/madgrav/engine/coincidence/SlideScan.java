package org.madgrav.engine.coincidence;

import java.util.Arrays;
import org.madgrav.engine.scoring.ScoreTable;

/**
 * Finds and clusters the triggers of a block of slides without visiting the pairs that do not trigger.
 *
 * <p>In consecutive slides, an H1 window meets consecutive L1 windows. Those lie in two chunks that are sorted by σ, so
 * each chunk is walked only until σ_net falls to the threshold.
 */
public final class SlideScan {
    /** Receives pairs, by their slide's number and their windows' positions in the table. */
    public interface Listener {
        /** Each pair above threshold. */
        default void trigger(int slide, int h, int l) {}

        /** The highest σ_net of each chain, as soon as the chain has ended. */
        default void cluster(int slide, int h, int l) {}
    }

    private static final int CLOSED = -1;

    private final ScoreTable table;
    private final Trigger trigger;
    private final SlideBlock block;
    private final Listener listener;
    private final boolean causal;

    // Each slide's open chain.
    private final int[] lastWindow;
    private final int[] loudestWindow;
    private final float[] loudestSigmaNet;
    private final boolean[] owned;
    private int ownedOpen;

    /** For each of the last few H1 windows, the slides that triggered on it. */
    private final int[][] recent;

    private final int[] recentCounts;

    private SlideScan(ScoreTable table, Trigger trigger, boolean causal, SlideBlock block, Listener listener) {
        this.table = table;
        this.trigger = trigger;
        this.block = block;
        this.listener = listener;
        this.causal = causal;
        lastWindow = new int[block.slides()];
        Arrays.fill(lastWindow, CLOSED);
        loudestWindow = new int[block.slides()];
        loudestSigmaNet = new float[block.slides()];
        owned = new boolean[block.slides()];
        recent = new int[trigger.clusterSeconds() + 1][block.slides()];
        recentCounts = new int[recent.length];
    }

    /** If {@code causal}, no chain is waited out: each trigger that is the highest of its chain so far is a cluster. */
    public static void run(ScoreTable table, Trigger trigger, boolean causal, SlideBlock block, Listener listener) {
        new SlideScan(table, trigger, causal, block, listener).scan();
    }

    private void scan() {
        int width = block.slides();
        // Starting early shows which chains the previous block owns; ending late finishes our own.
        int start = Math.max(0, block.from() - trigger.clusterSeconds());
        long[] near = new long[width];
        long[] far = new long[width];
        sortChunk(start, far);
        for (int h = start; h < table.size() && (h < block.to() || ownedOpen > 0); h++) {
            int phase = (h - start) % width;
            if (phase == 0) {
                long[] spent = near;
                near = far;
                far = spent;
                sortChunk(h + width, far);
            }
            closeStale(h);
            walk(near, h, -phase);
            walk(far, h, width - phase);
        }
        for (int k = 0; k < width; k++) {
            close(k);
        }
    }

    /** The L1 windows that H1's window {@code h} meets, by rising σ: σ's ordered bits above, the slide below. */
    private void sortChunk(int h, long[] chunk) {
        for (int k = 0; k < chunk.length; k++) {
            chunk[k] = (long) ordered(Float.floatToRawIntBits(table.l1().sigma()[partner(h, k)])) << 32 | k;
        }
        Arrays.sort(chunk);
    }

    /** Turns a float's bits into an integer that orders as the float does, and back again. */
    private static int ordered(int bits) {
        return bits ^ (bits >> 31 & Integer.MAX_VALUE);
    }

    private int partner(int h, int k) {
        return (int) (((long) h + block.firstOffset() + k) % table.size());
    }

    private void walk(long[] chunk, int h, int shift) {
        float sigmaH1 = table.h1().sigma()[h];
        for (int i = chunk.length - 1; i >= 0; i--) {
            float sigmaL1 = Float.intBitsToFloat(ordered((int) (chunk[i] >> 32)));
            if (!trigger.fires(sigmaH1, sigmaL1)) {
                return;
            }
            int k = (int) chunk[i] + shift;
            if (k >= 0 && k < chunk.length) {
                extend(k, h, Coincidence.net(sigmaH1, sigmaL1));
            }
        }
    }

    private void extend(int k, int h, float sigmaNet) {
        int l = partner(h, k);
        boolean inside = h >= block.from() && h < block.to();
        if (inside) {
            listener.trigger(block.firstSlide() + k, h, l);
        }
        if (lastWindow[k] != CLOSED && !(follows(lastWindow[k], h) && follows(partner(lastWindow[k], k), l))) {
            close(k);
        }
        if (lastWindow[k] == CLOSED) {
            owned[k] = inside;
            ownedOpen += inside ? 1 : 0;
            loudestSigmaNet[k] = Float.NEGATIVE_INFINITY;
        }
        if (sigmaNet > loudestSigmaNet[k]) {
            loudestSigmaNet[k] = sigmaNet;
            loudestWindow[k] = h;
            if (causal && owned[k]) {
                listener.cluster(block.firstSlide() + k, h, l);
            }
        }
        lastWindow[k] = h;
        int age = h % recent.length;
        recent[age][recentCounts[age]++] = k;
    }

    /** A gap in either detector's data, or L1's wrap to its start, ends a chain. */
    private boolean follows(int earlier, int later) {
        return later > earlier && table.gps()[later] - table.gps()[earlier] <= trigger.clusterSeconds();
    }

    private void closeStale(int h) {
        int age = h % recent.length;
        for (int i = 0; i < recentCounts[age]; i++) {
            if (lastWindow[recent[age][i]] == h - recent.length) {
                close(recent[age][i]);
            }
        }
        recentCounts[age] = 0;
    }

    private void close(int k) {
        if (lastWindow[k] != CLOSED && owned[k]) {
            ownedOpen--;
            if (!causal) {
                listener.cluster(block.firstSlide() + k, loudestWindow[k], partner(loudestWindow[k], k));
            }
        }
        lastWindow[k] = CLOSED;
    }
}
