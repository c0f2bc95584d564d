package org.madgrav.engine.paper.frontend;

import java.util.function.Consumer;
import org.madgrav.engine.paper.networks.Networks;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.engine.tiles.TileSettings;
import org.madgrav.engine.tiles.Tiler;

/** Crops both detectors' images where H1's Grad-CAM points, and has both specialists judge them. */
public final class SpecialistStep implements Consumer<Batch> {
    /** The summary words, after a window's stored ones, in which H1's side gets the scores. */
    public static final int HIGH_MASS = PaperScores.WORDS;

    public static final int LOW_MASS = HIGH_MASS + 1;

    private final TileSettings settings;
    private final Tiler tiler;
    private final Networks networks;

    /** Detector × pair × pixel. */
    private final float[][][] highMassCrops;

    private final float[][][] lowMassCrops;

    SpecialistStep(TileSettings settings, Tiler tiler, Networks networks) {
        this.settings = settings;
        this.tiler = tiler;
        this.networks = networks;
        highMassCrops =
                new float[2][Batch.CAPACITY][TileSettings.cropRows(settings.highMassBandHz()) * Tile.CROP_COLUMNS];
        lowMassCrops =
                new float[2][Batch.CAPACITY][TileSettings.cropRows(settings.lowMassBandHz()) * Tile.CROP_COLUMNS];
    }

    @Override
    public void accept(Batch batch) {
        float[][] words = batch.scores(Detector.H1).summary();
        for (int i = 0; i < batch.size(); i++) {
            for (int d = 0; d < 2; d++) {
                tiler.load(batch.side(d == 0 ? Detector.H1 : Detector.L1).whitened()[i]);
                tiler.centreCrops(PaperScores.camColumn(words[PaperScores.CAM_COLUMN][i]));
                tiler.crop(settings.highMassBandHz(), highMassCrops[d][i]);
                tiler.crop(settings.lowMassBandHz(), lowMassCrops[d][i]);
            }
        }
        networks.judge(Specialist.HIGH_MASS, highMassCrops[0], highMassCrops[1], batch.size(), words[HIGH_MASS]);
        networks.judge(Specialist.LOW_MASS, lowMassCrops[0], lowMassCrops[1], batch.size(), words[LOW_MASS]);
    }
}
