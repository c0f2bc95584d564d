package org.madgrav.kernels.signal;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Until the compiler has reached them, vector loops run hundreds of times slower than scalar ones, and compiling them
 * costs more than all of a short search's arithmetic. So a process may have its first work done one lane at a time, in
 * the same operations and so with the same bits.
 */
public final class ColdStart {
    /** About what a minute of data and a few pictures take. */
    private static final long SAMPLES = 40_000_000;

    private static final long BRIEF_SECONDS = 128;

    private static final AtomicLong LEFT = new AtomicLong();

    private ColdStart() {}

    /** For a process that may be brief. One that must answer promptly later should compile at once instead. */
    public static void allow() {
        allow(SAMPLES);
    }

    /** Ends the allowance if there is so much strain that compiling will pay anyway. */
    public static void expect(long seconds) {
        if (seconds > BRIEF_SECONDS) {
            allow(0);
        }
    }

    static void allow(long samples) {
        LEFT.set(samples);
    }

    /** Whether to do this much work lane by lane. Once the allowance is spent, threads only read it. */
    static boolean takes(int samples) {
        return LEFT.get() > 0 && LEFT.addAndGet(-samples) >= 0;
    }
}
