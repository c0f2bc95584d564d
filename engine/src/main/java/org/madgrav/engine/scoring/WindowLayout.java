package org.madgrav.engine.scoring;

/**
 * The size of what a profile keeps of one detector's window, besides its loudness.
 *
 * @param summaryWords 32-bit numbers, which stay in memory beside σ
 * @param payloadLength 16-bit numbers, which are fetched only for the pairs that trigger
 */
public record WindowLayout(int summaryWords, int payloadLength) {
    public int bytes() {
        return Float.BYTES * (1 + summaryWords) + Short.BYTES * payloadLength;
    }
}
