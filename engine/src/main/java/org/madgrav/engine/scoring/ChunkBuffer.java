package org.madgrav.engine.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Holds the payloads of one chunk after another in the same memory. Between loads, any thread may read it. */
public final class ChunkBuffer {
    /** A chunk's blocks without their payloads, and the way to those. */
    public record Loaded(List<BlockScores> blocks, StoredWindows windows) {}

    private short[] h1 = new short[0];
    private short[] l1 = new short[0];

    /** What it gave for the last chunk is no longer valid. A block whose payloads were dropped gets none. */
    public Loaded load(ScoreStore store, List<Block> blocks) {
        WindowLayout layout = store.layout();
        int most = blocks.stream().mapToInt(Block::windows).sum();
        if (h1.length < most * layout.payloadLength()) {
            // The old arrays are let go first, so that both pairs need never fit at once.
            h1 = new short[0];
            l1 = h1;
            h1 = new short[most * layout.payloadLength()];
            l1 = new short[h1.length];
        }
        WindowLayout withoutPayloads = new WindowLayout(layout.summaryWords(), 0);
        DetectorScores allH1 = DetectorScores.blank(most, withoutPayloads).with(h1);
        DetectorScores allL1 = DetectorScores.blank(most, withoutPayloads).with(l1);
        List<BlockScores> loaded = new ArrayList<>();
        int windows = 0;
        for (Block block : blocks) {
            int at = windows * layout.payloadLength();
            BlockScores scores = store.summaries(
                    block, (detector, stored) -> stored.get(detector.pick(h1, l1), at, stored.remaining()));
            scores.h1().copyInto(allH1, 0, windows, scores.gps().length);
            scores.l1().copyInto(allL1, 0, windows, scores.gps().length);
            windows += scores.gps().length;
            loaded.add(scores);
        }
        long[] times = loaded.stream()
                .flatMapToLong(scores -> Arrays.stream(scores.gps()))
                .toArray();
        return new Loaded(
                loaded,
                (detector, gps) ->
                        new StoredWindows.Place(detector.pick(allH1, allL1), Arrays.binarySearch(times, gps)));
    }
}
