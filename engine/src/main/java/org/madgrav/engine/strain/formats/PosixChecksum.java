package org.madgrav.engine.strain.formats;

import java.io.ByteArrayInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;

/** The CRC of the POSIX {@code cksum} command, which frame files use. It covers the bytes and then their count. */
final class PosixChecksum {
    private static final int POLYNOMIAL = 0x04C11DB7;
    private static final int[] TABLE =
            IntStream.range(0, 256).map(PosixChecksum::remainder).toArray();

    private PosixChecksum() {}

    /** The checksum of the next {@code length} bytes. */
    static int of(DataInput in, long length) throws IOException {
        byte[] buffer = new byte[(int) Math.min(length, 1 << 16)];
        int crc = 0;
        for (long left = length; left > 0; left -= buffer.length) {
            int count = (int) Math.min(left, buffer.length);
            in.readFully(buffer, 0, count);
            for (int i = 0; i < count; i++) {
                crc = step(crc, buffer[i]);
            }
        }
        for (long rest = length; rest != 0; rest >>>= 8) {
            crc = step(crc, (int) rest);
        }
        return ~crc;
    }

    static int of(byte[] bytes, int offset, int length) {
        return Uncheck.get(() -> of(new DataInputStream(new ByteArrayInputStream(bytes, offset, length)), length));
    }

    private static int step(int crc, int value) {
        return (crc << 8) ^ TABLE[((crc >>> 24) ^ value) & 0xff];
    }

    private static int remainder(int topByte) {
        int rest = topByte << 24;
        for (int bit = 0; bit < 8; bit++) {
            rest = rest < 0 ? (rest << 1) ^ POLYNOMIAL : rest << 1;
        }
        return rest;
    }
}
