package org.madgrav.engine.strain.formats;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Frames with a state vector, for tests outside this package. */
public final class LowLatencyFrames {
    private LowLatencyFrames() {}

    public static byte[] withState(long gps, double[] strain, int state) throws IOException {
        double[] states = new double[16];
        Arrays.fill(states, state);
        return new TestFrames(ByteOrder.LITTLE_ENDIAN, true)
                .frame(
                        gps,
                        TestFrames.Channel.strain("H1:GDS-CALIB_STRAIN", strain),
                        new TestFrames.Channel("H1:GDS-CALIB_STATE_VECTOR", 16, 4, "", states))
                .finish();
    }
}
