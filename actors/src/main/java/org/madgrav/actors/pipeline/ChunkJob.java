package org.madgrav.actors.pipeline;

import java.util.List;
import java.util.function.Consumer;
import org.madgrav.engine.coincidence.Chunk;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.search.ChunkSearch;
import org.madgrav.engine.search.SearchedChunk;

/**
 * Chunks to score and slide.
 *
 * @param share of each chunk's slides. Only with all of them are its triggers cut, and a result made.
 * @param onDone takes each result, from any thread and in any order
 */
public record ChunkJob(ChunkSearch search, List<Chunk> chunks, Shard share, Consumer<SearchedChunk> onDone) {}
