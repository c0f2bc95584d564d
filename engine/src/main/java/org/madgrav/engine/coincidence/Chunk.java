package org.madgrav.engine.coincidence;

import java.util.ArrayList;
import java.util.List;
import org.madgrav.engine.scoring.Block;

/** Neighbouring blocks that fit in memory together, and are slid against each other alone. */
public record Chunk(List<Block> blocks) {
    /** A run's chunks, in time order. More data at the end of the run changes at most the last two. */
    public static List<Chunk> cut(List<Block> blocks, SlideSettings settings) {
        if (settings.wholeRun()) {
            return List.of(new Chunk(blocks));
        }
        List<Chunk> chunks = new ArrayList<>();
        int from = 0;
        for (int i = 1; i <= blocks.size(); i++) {
            if (i == blocks.size()
                    || blocks.get(i).span().start() - blocks.get(i - 1).span().end() > settings.maxGapSeconds()) {
                cutStretch(blocks.subList(from, i), settings.chunkSeconds(), chunks);
                from = i;
            }
        }
        return chunks;
    }

    /** The last two chunks share their data equally, since a short one could have few slides. */
    private static void cutStretch(List<Block> stretch, int mostWindows, List<Chunk> chunks) {
        long left = new Chunk(stretch).windows();
        for (int from = 0, to; from < stretch.size(); from = to) {
            long wanted = left > mostWindows && left < 2L * mostWindows ? (left + 1) / 2 : mostWindows;
            long taken = 0;
            for (to = from;
                    to < stretch.size()
                            && taken < wanted
                            && (to == from || taken + stretch.get(to).windows() <= mostWindows);
                    to++) {
                taken += stretch.get(to).windows();
            }
            chunks.add(new Chunk(stretch.subList(from, to)));
            left -= taken;
        }
    }

    public long windows() {
        return blocks.stream().mapToLong(Block::windows).sum();
    }
}
