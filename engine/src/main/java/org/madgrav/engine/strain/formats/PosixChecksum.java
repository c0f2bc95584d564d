package org.madgrav.engine.strain.formats;

import java.util.stream.IntStream;
import java.util.zip.Checksum;

/** The CRC of the POSIX {@code cksum} command, which frame files use. */
final class PosixChecksum implements Checksum {
    private static final int POLYNOMIAL = 0x04C11DB7;
    private static final int[] TABLE =
            IntStream.range(0, 256).map(PosixChecksum::remainder).toArray();

    private int crc;
    private long length;

    @Override
    public void update(int value) {
        crc = step(crc, value);
        length++;
    }

    @Override
    public void update(byte[] bytes, int offset, int count) {
        int sum = crc;
        for (int i = offset; i < offset + count; i++) {
            sum = step(sum, bytes[i]);
        }
        crc = sum;
        length += count;
    }

    @Override
    public long getValue() {
        int sum = crc;
        for (long rest = length; rest != 0; rest >>>= 8) {
            sum = step(sum, (int) rest);
        }
        return Integer.toUnsignedLong(~sum);
    }

    @Override
    public void reset() {
        crc = 0;
        length = 0;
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
