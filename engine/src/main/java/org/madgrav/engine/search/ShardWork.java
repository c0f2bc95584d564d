package org.madgrav.engine.search;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Chunk;
import org.madgrav.engine.coincidence.SlideSettings;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.run.RunStore;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.scoring.Block;

/**
 * One shard's part of a search, and the marks by which shards know that all are done.
 *
 * @param chunks those that it searches whole
 * @param blocks those that it only scores, because there are fewer chunks than shards, or none can be slid yet
 */
public record ShardWork(Shard shard, List<Chunk> chunks, List<Block> blocks, Path marks) {
    public static ShardWork of(RunStore store, Shard shard) {
        Analysis analysis = store.analysis();
        List<Block> all = analysis.plan().blocks();
        List<Chunk> chunks = Chunk.cut(all, SlideSettings.from(analysis.settings()));
        Path marks = store.source()
                .store()
                .folder()
                .resolve("shards-" + new Digest().add(all).key());
        if (chunks.size() < shard.count() || ChunkSearch.needsAllScores(analysis)) {
            return new ShardWork(shard, List.of(), shard.of(all), marks);
        }
        // Chunks differ in length, so each goes to the shard whose share of the blocks holds its middle.
        Set<Block> share = Set.copyOf(shard.of(all));
        return new ShardWork(
                shard,
                chunks.stream()
                        .filter(chunk ->
                                share.contains(chunk.blocks().get(chunk.blocks().size() / 2)))
                        .toList(),
                List.of(),
                marks);
    }

    /**
     * Records that this shard has tried all its work, and gives up its share of the folder. Returns whether it now holds the
     * folder alone with every shard finished, which is true of the last to get here.
     */
    public boolean finish(RunFolder folder) {
        AtomicFiles.write(mark(shard.number()), new byte[0]);
        return folder.takeOver() && unfinished().isEmpty();
    }

    public List<Integer> unfinished() {
        return IntStream.rangeClosed(1, shard.count())
                .filter(number -> !Files.exists(mark(number)))
                .boxed()
                .toList();
    }

    private Path mark(int number) {
        return marks.resolve(number + "-of-" + shard.count());
    }
}
