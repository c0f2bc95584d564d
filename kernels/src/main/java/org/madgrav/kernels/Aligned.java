package org.madgrav.kernels;

/**
 * Where the first cache line starts inside an array, given a 16-byte header and -XX:ObjectAlignmentInBytes=64. Without
 * that flag the kernels give the same results, but many loads straddle two lines.
 */
public final class Aligned {
    public static final int FLOATS = 12;
    public static final int DOUBLES = 6;

    private Aligned() {}

    /** {@code buffer} if it has room for so many floats from {@link #FLOATS} on, and otherwise a new one that has. */
    public static float[] reserve(float[] buffer, int floats) {
        return buffer.length >= FLOATS + floats ? buffer : new float[FLOATS + floats];
    }
}
