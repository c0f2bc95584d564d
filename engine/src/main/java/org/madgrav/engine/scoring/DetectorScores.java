package org.madgrav.engine.scoring;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;

/**
 * One detector's scores for a run of windows. Only the profile that wrote the summaries and payloads reads them.
 *
 * @param loudness the number that {@link Standardisation} turns into σ
 * @param summary word × window
 * @param payloads one window's after another's
 */
public record DetectorScores(float[] loudness, float[][] summary, short[] payloads) {
    public static DetectorScores blank(int windows, WindowLayout layout) {
        return new DetectorScores(
                new float[windows],
                new float[layout.summaryWords()][windows],
                new short[windows * layout.payloadLength()]);
    }

    /** Copies {@code count} windows, from number {@code from} here to number {@code to} there. */
    public DetectorScores copyInto(DetectorScores target, int from, int to, int count) {
        int length = payloads.length / Math.max(1, loudness.length);
        System.arraycopy(loudness, from, target.loudness, to, count);
        for (int word = 0; word < summary.length; word++) {
            System.arraycopy(summary[word], from, target.summary[word], to, count);
        }
        System.arraycopy(payloads, from * length, target.payloads, to * length, count * length);
        return target;
    }

    /** Writes every array in turn, as the stored formats have them. */
    public void write(ByteBuffer bytes) {
        FloatBuffer numbers = bytes.asFloatBuffer().put(loudness);
        Arrays.stream(summary).forEach(numbers::put);
        bytes.position(bytes.position() + Float.BYTES * numbers.position())
                .asShortBuffer()
                .put(payloads);
        bytes.position(bytes.position() + Short.BYTES * payloads.length);
    }

    /** Fills the arrays with what {@link #write} wrote. */
    public DetectorScores read(ByteBuffer bytes) {
        FloatBuffer numbers = bytes.asFloatBuffer().get(loudness);
        Arrays.stream(summary).forEach(numbers::get);
        bytes.position(bytes.position() + Float.BYTES * numbers.position())
                .asShortBuffer()
                .get(payloads);
        bytes.position(bytes.position() + Short.BYTES * payloads.length);
        return this;
    }

    DetectorScores with(short[] otherPayloads) {
        return new DetectorScores(loudness, summary, otherPayloads);
    }
}
