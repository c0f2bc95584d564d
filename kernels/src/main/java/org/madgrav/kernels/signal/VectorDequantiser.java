package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.L;

import java.util.Objects;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** JDK 17 does not vectorise a conversion from short to float by itself. */
public final class VectorDequantiser extends Dequantiser {
    private static final VectorSpecies<Short> SHORTS =
            VectorSpecies.of(short.class, VectorShape.forBitSize(Short.SIZE * L));

    @Override
    public void expand(short[] stored, int from, float step, float[] out, int to, int count) {
        Objects.checkFromIndexSize(from, count, stored.length);
        Objects.checkFromIndexSize(to, count, out.length);
        int whole = count - count % L;
        for (int i = 0; i != whole; i += L) {
            ((FloatVector) ShortVector.fromArray(SHORTS, stored, from + i).convertShape(VectorOperators.S2F, FLOATS, 0))
                    .mul(step)
                    .intoArray(out, to + i);
        }
        super.expand(stored, from + whole, step, out, to + whole, count - whole);
    }
}
