package org.madgrav.engine.search;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.followup.LoudTransient;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Workers;

/** Lists the loud windows of a chunk. */
final class ChunkTransients {
    private static final int FORMAT_VERSION = 1;

    record Stored(int formatVersion, List<LoudTransient> transients) {}

    private ChunkTransients() {}

    /** A time needs its window's payload. If those are about to be dropped, the list is kept in {@code folder} for a later run. */
    static List<LoudTransient> of(
            Method method, ScoredRun run, List<BlockScores> blocks, Optional<Path> folder, Workers workers) {
        NoiseLevels levels = run.strain().levels();
        List<Double> least = List.of(method.leastTransient(levels.h1()), method.leastTransient(levels.l1()));
        Optional<Path> file = folder.map(
                place -> place.resolve("transients-" + new Digest().add(least).key() + ".json"));
        return file.flatMap(kept -> Json.find(kept, Stored.class, FORMAT_VERSION))
                .map(Stored::transients)
                .orElseGet(() -> {
                    List<LoudTransient> found =
                            workers.map("transients", blocks, block -> in(block, method, run, least)).stream()
                                    .flatMap(List::stream)
                                    .toList();
                    file.ifPresent(kept -> Json.write(kept, new Stored(FORMAT_VERSION, found)));
                    return found;
                });
    }

    private static List<LoudTransient> in(BlockScores block, Method method, ScoredRun run, List<Double> least) {
        StoredWindows windows = run.newWindows();
        List<LoudTransient> found = new ArrayList<>();
        for (Detector detector : Detector.values()) {
            float[] loudness = block.of(detector).loudness();
            for (int i = 0; i < loudness.length; i++) {
                if (loudness[i] >= least.get(detector.pick(0, 1))) {
                    long gps = block.gps()[i];
                    found.add(method.describe(
                            detector,
                            gps,
                            run.strain().levels().of(detector).sigma(loudness[i]),
                            windows.find(detector, gps)));
                }
            }
        }
        return found;
    }
}
