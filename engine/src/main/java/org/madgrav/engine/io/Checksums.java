package org.madgrav.engine.io;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** The CRC-32C that ends every binary record which we store, so that a damaged or half-written one is never used. */
public final class Checksums {
    private Checksums() {}

    /** Appends the checksum of the bytes from {@code start} to the buffer's position. */
    public static ByteBuffer append(ByteBuffer record, int start) {
        return record.putInt(of(record, start, record.position()));
    }

    /** Whether the buffer's last four bytes are the checksum of all before them. */
    public static boolean isIntact(ByteBuffer record) {
        int end = record.limit() - Integer.BYTES;
        return end >= 0 && record.getInt(end) == of(record, 0, end);
    }

    private static int of(ByteBuffer bytes, int start, int end) {
        CRC32C crc = new CRC32C();
        crc.update(bytes.slice(start, end - start));
        return (int) crc.getValue();
    }
}
