package org.madgrav.engine.paper.frontend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.madgrav.engine.paper.networks.TileScorer;
import org.madgrav.engine.scoring.Accelerator;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.strain.Detector;

/** The networks' step on a GPU, which takes the tiles of several batches as one run. */
record TileRun(TileScorer gpu) implements Accelerator {
    @Override
    public String name() {
        return gpu.name();
    }

    @Override
    public int loadWindows() {
        return gpu.batchTiles();
    }

    @Override
    public Supplier<Consumer<Batch>> start(List<Batch> load) {
        List<float[]> tiles = new ArrayList<>();
        Map<Batch, Integer> firstTiles = new HashMap<>();
        for (Batch batch : load) {
            firstTiles.put(batch, tiles.size());
            for (Detector detector : Detector.values()) {
                tiles.addAll(Arrays.asList(TileBatch.tilesOf(batch, detector)).subList(0, batch.size()));
            }
        }
        Supplier<TileScorer.Scores> running = gpu.start(tiles);
        return () -> {
            TileScorer.Scores scores = running.get();
            return batch -> finish(batch, scores, Objects.requireNonNull(firstTiles.get(batch)));
        };
    }

    private static void finish(Batch batch, TileScorer.Scores scores, int firstTile) {
        for (Detector detector : Detector.values()) {
            int first = firstTile + detector.pick(0, batch.size());
            System.arraycopy(scores.errors(), first, batch.scores(detector).loudness(), 0, batch.size());
            System.arraycopy(scores.logits(), first, batch.scores(detector).summary()[PaperScores.G], 0, batch.size());
            PaperScores.finish(batch.side(detector), batch.size(), scores.camColumns(), first);
        }
    }

    @Override
    public void retire(RuntimeException cause) {
        gpu.retire(cause);
    }

    @Override
    public boolean isRetired() {
        return gpu.isRetired();
    }
}
