package org.madgrav.engine.scoring;

import java.util.Arrays;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.tiles.Tile;

/** A few H1-L1 pairs of windows, and room for all that the steps make of them. Reused, and owned by one thread at a time. */
public final class Batch {
    /** One window for each lane of the widest vector of doubles, which is how notches are run. */
    public static final int CAPACITY = 8;

    /** One detector's half. */
    public static final class Side {
        public final Detector detector;
        public final RawStrain[] raw = new RawStrain[CAPACITY];
        public final long[] gps = new long[CAPACITY];
        public final double[][] whitened = new double[CAPACITY][Window.SAMPLES];
        public final float[][] tiles = new float[CAPACITY][Tile.PIXELS];
        public final DetectorScores scores;

        Side(Detector detector, int shapeLength) {
            this.detector = detector;
            scores = DetectorScores.blank(CAPACITY, shapeLength);
        }
    }

    public final Side h1;
    public final Side l1;
    public final float[] highMass = new float[CAPACITY];
    public final float[] lowMass = new float[CAPACITY];
    private int size;

    public Batch(int shapeLength) {
        h1 = new Side(Detector.H1, shapeLength);
        l1 = new Side(Detector.L1, shapeLength);
        clear();
    }

    public void clear() {
        size = 0;
        Arrays.fill(highMass, Float.NaN);
        Arrays.fill(lowMass, Float.NaN);
    }

    /** Adds the pair of windows centred on these times. */
    public void add(RawStrain rawH1, long gpsH1, RawStrain rawL1, long gpsL1) {
        h1.raw[size] = rawH1;
        h1.gps[size] = gpsH1;
        l1.raw[size] = rawL1;
        l1.gps[size] = gpsL1;
        size++;
    }

    public int size() {
        return size;
    }

    public DetectorScores scores(Detector detector) {
        return detector.pick(h1, l1).scores;
    }

    public float specialist(Specialist which, int pair) {
        return (which == Specialist.HIGH_MASS ? highMass : lowMass)[pair];
    }
}
