package org.madgrav.engine.scoring;

/** One detector's σ for each window, and the profile's summary words (word × window). */
public record WindowSeries(float[] sigma, float[][] summary) {
    public static WindowSeries blank(int windows, int summaryWords) {
        return new WindowSeries(new float[windows], new float[summaryWords][windows]);
    }

    /** Sets a window from number {@code from} of the front end's scores. */
    public void set(int window, DetectorScores scores, int from, Standardisation noise) {
        sigma[window] = noise.sigma(scores.loudness()[from]);
        for (int word = 0; word < summary.length; word++) {
            summary[word][window] = scores.summary()[word][from];
        }
    }

    WindowSeries select(int[] windows) {
        WindowSeries chosen = blank(windows.length, summary.length);
        for (int i = 0; i < windows.length; i++) {
            chosen.sigma[i] = sigma[windows[i]];
            for (int word = 0; word < summary.length; word++) {
                chosen.summary[word][i] = summary[word][windows[i]];
            }
        }
        return chosen;
    }
}
