package org.madgrav.engine.strain.formats;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes replayed strain as version 8 frames with just what {@link FrameFile} needs. Other software needs more. */
public final class FrameWriter {
    /** The channel of replayed strain, after its detector. Its quality flags were applied before it was written. */
    public static final String REPLAY_CHANNEL = "MADGRAV-REPLAY_STRAIN";

    // The class numbers of the structures. The format fixes only the first two.
    private static final int DEFINITION = 1;
    private static final int FIELD = 2;
    private static final int FRAME = 3;
    private static final int FRAME_END = 7;
    private static final int CHANNEL = 11;
    private static final int VECTOR = 20;

    private final byte[] file;
    private final ByteBuffer out;

    private FrameWriter(int payloadBytes) {
        file = new byte[payloadBytes + 2048];
        out = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        out.put(new byte[] {'I', 'G', 'W', 'D', 0, 8})
                .putShort(12, (short) 0x1234)
                .position(40);
        define("FrameH", FRAME, "GTimeS", "INT_4U");
        define("FrProcData", CHANNEL, "name", "STRING", "data", "PTR_STRUCT(FrVect*)");
        define("FrVect", VECTOR);
        define("FrEndOfFrame", FRAME_END);
    }

    /** One second of strain as uncompressed float64, at the rate that the number of samples gives. */
    public static byte[] second(String channel, long gps, double[] samples) {
        var writer = new FrameWriter(Double.BYTES * samples.length + 2 * channel.length());
        ByteBuffer out = writer.out;
        writer.structure(FRAME, () -> out.putInt((int) gps));
        writer.structure(
                CHANNEL, () -> writer.string(channel).putShort((short) VECTOR).putInt(0));
        writer.structure(VECTOR, () -> writer.vector(channel, samples));
        writer.structure(FRAME_END, () -> {});
        // Of the 46 bytes that end a file, only their own count and the file's size are filled in.
        int size = out.position() + 46;
        out.putLong(46).putLong(size - 28, size);
        return Arrays.copyOf(writer.file, size);
    }

    private void vector(String channel, double[] samples) {
        // Compression 256 is raw and little-endian, and type 2 is float64.
        string(channel).putShort((short) 256).putShort((short) 2);
        out.putLong(samples.length).putLong((long) Double.BYTES * samples.length);
        Arrays.stream(samples).forEach(out::putDouble);
        out.putInt(1).putLong(samples.length).putDouble(1.0 / samples.length).putDouble(0);
        string("s");
        string("strain");
    }

    private void define(String kind, int type, String... namesAndTypes) {
        structure(DEFINITION, () -> string(kind).putShort((short) type));
        for (int i = 0; i < namesAndTypes.length; i += 2) {
            String[] field = Arrays.copyOfRange(namesAndTypes, i, i + 2);
            structure(FIELD, () -> Arrays.stream(field).forEach(this::string));
        }
    }

    private void structure(int type, Runnable body) {
        int start = out.position();
        out.putLong(0).put((byte) 1).put((byte) type).putInt(0);
        body.run();
        int length = out.position() - start;
        out.putLong(start, length + Integer.BYTES);
        out.putInt(PosixChecksum.of(file, start, length));
    }

    private ByteBuffer string(String text) {
        return out.putShort((short) (text.length() + 1)).put((text + "\0").getBytes(StandardCharsets.US_ASCII));
    }
}
