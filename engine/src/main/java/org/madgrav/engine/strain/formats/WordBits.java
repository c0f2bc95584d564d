package org.madgrav.engine.strain.formats;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;

/** A stream of words of 1, 2, 4 or 8 bytes, read as one string of bits from the lowest bit of each word. */
final class WordBits {
    private final InputStream in;
    private final int wordBytes;
    private final boolean bigEndian;
    private final byte[] buffer = new byte[8192];
    private int filled;
    private int next;
    private long word;
    private int bitsInWord;

    WordBits(InputStream in, int wordBytes, ByteOrder order) {
        this.in = in;
        this.wordBytes = wordBytes;
        bigEndian = order == ByteOrder.BIG_ENDIAN;
    }

    /** The next 1 to 64 bits, as an unsigned number. */
    long read(int count) throws IOException {
        long value = 0;
        for (int done = 0; done < count; ) {
            if (bitsInWord == 0) {
                loadWord();
            }
            int taken = Math.min(count - done, bitsInWord);
            value |= (word & (-1L >>> (Long.SIZE - taken))) << done;
            word >>>= taken;
            bitsInWord -= taken;
            done += taken;
        }
        return value;
    }

    /** Whether there is a word of which nothing has been read. */
    boolean hasMoreWords() throws IOException {
        if (next == filled) {
            filled = in.readNBytes(buffer, 0, buffer.length);
            next = 0;
        }
        return next < filled;
    }

    // A little-endian writer may leave out the unused high bytes of the last word.
    private void loadWord() throws IOException {
        if (!hasMoreWords() || (bigEndian && filled - next < wordBytes)) {
            throw new EOFException();
        }
        int bytes = Math.min(wordBytes, filled - next);
        word = 0;
        for (int i = 0; i < bytes; i++) {
            word |= Byte.toUnsignedLong(buffer[next++]) << (Byte.SIZE * (bigEndian ? bytes - 1 - i : i));
        }
        bitsInWord = Byte.SIZE * bytes;
    }
}
