package org.madgrav.engine.scoring;

/** What pairing needs of one detector's windows. See {@link DetectorScores}. */
public record WindowSeries(float[] sigma, float[] g, float[] centroidsHz, float[] norms, int[] camColumns) {
    public static WindowSeries blank(int windows) {
        return new WindowSeries(
                new float[windows], new float[windows], new float[windows], new float[windows], new int[windows]);
    }

    /** Sets a window from the front end's scores. */
    public void set(int window, DetectorScores scores, int from, Standardisation noise) {
        sigma[window] = noise.sigma(scores.errors()[from]);
        g[window] = scores.g()[from];
        centroidsHz[window] = scores.centroidsHz()[from];
        norms[window] = scores.norms()[from];
        camColumns[window] = scores.camColumns()[from];
    }

    WindowSeries select(int[] windows) {
        WindowSeries chosen = blank(windows.length);
        for (int i = 0; i < windows.length; i++) {
            chosen.sigma[i] = sigma[windows[i]];
            chosen.g[i] = g[windows[i]];
            chosen.centroidsHz[i] = centroidsHz[windows[i]];
            chosen.norms[i] = norms[windows[i]];
            chosen.camColumns[i] = camColumns[windows[i]];
        }
        return chosen;
    }
}
