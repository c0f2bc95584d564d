package org.madgrav.kernels;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** The machine's vector shapes. They are constants so that the compiler can turn each operation into one instruction. */
public final class Lanes {
    public static final VectorSpecies<Float> FLOATS =
            FloatVector.SPECIES_PREFERRED.length() > 16 ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    public static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED.withShape(FLOATS.vectorShape());
    public static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED.withShape(FLOATS.vectorShape());

    /** The number of floats in a vector. */
    public static final int L = FLOATS.length();

    /** AVX-512 and NEON have 32 vector registers; AVX2 has 16. */
    public static final boolean MANY_REGISTERS =
            L == 16 || System.getProperty("os.arch", "").equals("aarch64");

    private Lanes() {}
}
