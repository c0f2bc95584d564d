package org.madgrav.engine.scoring;

import org.madgrav.engine.coherent.chirplets.Trace;
import org.madgrav.engine.paper.features.BandSpectrum;

/**
 * One detector's scores for a run of windows. In the coherent profile, the error, centroid and Q are its seed's energy,
 * frequency and Q; the shape is a {@link Trace}, and the norm that trace's step; and g is NaN.
 *
 * @param errors the autoencoder's mean squared error, from which σ follows
 * @param g the glitch arm's mean logit
 * @param q the Q of the plane that the tile shows
 * @param norms the norms of the spectra that coherence needs
 * @param shapes those spectra, one after another
 */
public record DetectorScores(
        float[] errors, float[] g, float[] centroidsHz, float[] q, int[] camColumns, float[] norms, short[] shapes) {
    static DetectorScores blank(int windows, int shapeLength) {
        return new DetectorScores(
                new float[windows],
                new float[windows],
                new float[windows],
                new float[windows],
                new int[windows],
                new float[windows],
                new short[windows * shapeLength]);
    }

    /** Writes a window's spectrum at unit norm. */
    public void unitSpectrum(int window, float[] into) {
        BandSpectrum.expand(shapes, window * into.length, into);
    }

    /** Fills a trace with a window's, and returns it. */
    public Trace trace(int window, Trace into) {
        return into.load(shapes, window * Trace.LENGTH, norms[window], errors[window]);
    }

    /** A copy of the first window's. */
    public DetectorScores first(int shapeLength) {
        DetectorScores copy = blank(1, shapeLength);
        copyTo(copy, 0, 1);
        return copy;
    }

    void copyTo(DetectorScores target, int at, int count) {
        int shapeLength = shapes.length / errors.length;
        System.arraycopy(errors, 0, target.errors, at, count);
        System.arraycopy(g, 0, target.g, at, count);
        System.arraycopy(centroidsHz, 0, target.centroidsHz, at, count);
        System.arraycopy(q, 0, target.q, at, count);
        System.arraycopy(camColumns, 0, target.camColumns, at, count);
        System.arraycopy(norms, 0, target.norms, at, count);
        System.arraycopy(shapes, 0, target.shapes, at * shapeLength, count * shapeLength);
    }

    DetectorScores withoutShapes() {
        return new DetectorScores(errors, g, centroidsHz, q, camColumns, norms, new short[0]);
    }
}
