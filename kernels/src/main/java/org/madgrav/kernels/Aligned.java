package org.madgrav.kernels;

/**
 * Where the first cache line starts inside an array, given a 16-byte header and -XX:ObjectAlignmentInBytes=64. Without
 * that flag the kernels are as correct, but many loads straddle two lines.
 */
public final class Aligned {
    public static final int FLOATS = 12;
    public static final int DOUBLES = 6;

    private Aligned() {}
}
