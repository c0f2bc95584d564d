package org.madgrav.engine.strain.formats;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.DeflaterOutputStream;

/** Writes frame files in the forms that other software does, sound or faulty. */
public final class TestFrames {
    /** Type 2 is float64, 3 float32 and 4 int32. */
    record Channel(String name, int rateHz, int type, String unit, double[] values) {
        static Channel strain(String name, double[] values) {
            return new Channel(name, 4096, 2, "strain", values);
        }
    }

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteOrder order;
    private final boolean checksums;
    int compression = 1;
    long extraClaimedValues;

    TestFrames(ByteOrder order, boolean structureChecksums) {
        this.order = order;
        checksums = structureChecksums;
        ByteBuffer header = ByteBuffer.allocate(40).order(order).put(new byte[] {'I', 'G', 'W', 'D', 0, 8});
        out.writeBytes(header.putShort(12, (short) 0x1234).put(39, (byte) 1).array());
        define("FrameH", 3, "GTimeS INT_4U", "GTimeN INT_4U");
        define(
                "FrProcData",
                11,
                "name STRING",
                "timeOffset REAL_8",
                "nAuxParam INT_2U",
                "auxParam REAL_8[nAuxParam]",
                "data PTR_STRUCT(FrVect*)");
        define("FrVect", 20);
        define("FrEndOfFrame", 7);
    }

    TestFrames frame(long gps, Channel... channels) throws IOException {
        structure(3, 0, 8, body -> body.putInt((int) gps).putInt(0));
        for (int i = 0; i < channels.length; i++) {
            Channel channel = channels[i];
            int instance = i;
            structure(
                    11,
                    i,
                    200,
                    body -> string(body, channel.name())
                            .putDouble(0)
                            .putShort((short) 1)
                            .putDouble(7)
                            .putShort((short) 20)
                            .putInt(instance));
            byte[] payload = payload(channel);
            long count = channel.values().length + extraClaimedValues;
            structure(20, i, payload.length + 400, body -> {
                string(body, channel.name())
                        .putShort((short) (compression + (order == ByteOrder.BIG_ENDIAN ? 0 : 256)));
                body.putShort((short) channel.type())
                        .putLong(count)
                        .putLong(payload.length)
                        .put(payload);
                body.putInt(1).putLong(count).putDouble(1.0 / channel.rateHz()).putDouble(0);
                string(string(body, "s"), channel.unit()).put(new byte[6]);
            });
        }
        structure(7, 0, 0, body -> {});
        return this;
    }

    byte[] finish() {
        ByteBuffer file = ByteBuffer.allocate(out.size() + 46).order(order).put(out.toByteArray());
        file.putLong(46).put(new byte[10]).putLong(file.capacity()).put(new byte[16]);
        return withChecksum(file);
    }

    private byte[] payload(Channel channel) throws IOException {
        ByteBuffer plain = ByteBuffer.allocate(channel.values().length * (channel.type() == 2 ? 8 : 4))
                .order(order);
        for (double value : channel.values()) {
            switch (channel.type()) {
                case 2 -> plain.putDouble(value);
                case 3 -> plain.putFloat((float) value);
                default -> plain.putInt((int) value);
            }
        }
        if (compression != 1) {
            return plain.array();
        }
        var packed = new ByteArrayOutputStream();
        try (var zlib = new DeflaterOutputStream(packed)) {
            zlib.write(plain.array());
        }
        return packed.toByteArray();
    }

    private void define(String kind, int type, String... fields) {
        structure(1, 0, 100, body -> string(body, kind).putShort((short) type));
        for (String field : fields) {
            int blank = field.indexOf(' ');
            structure(2, 0, 100, body -> string(string(body, field.substring(0, blank)), field.substring(blank + 1)));
        }
    }

    private void structure(int type, int instance, int roomBytes, Consumer<ByteBuffer> body) {
        ByteBuffer bytes = ByteBuffer.allocate(18 + roomBytes).order(order);
        body.accept(bytes.putLong(0)
                .put((byte) (checksums ? 1 : 0))
                .put((byte) type)
                .putInt(instance));
        out.writeBytes(withChecksum(bytes.putLong(0, bytes.position() + 4)));
    }

    private static byte[] withChecksum(ByteBuffer bytes) {
        bytes.putInt(PosixChecksum.of(bytes.array(), 0, bytes.position()));
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    private static ByteBuffer string(ByteBuffer to, String text) {
        return to.putShort((short) (text.length() + 1)).put((text + "\0").getBytes(StandardCharsets.US_ASCII));
    }
}
