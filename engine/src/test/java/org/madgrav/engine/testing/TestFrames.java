package org.madgrav.engine.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.DeflaterOutputStream;
import org.apache.commons.lang3.ArrayUtils;

/** Writes frame files in the forms that other software does, sound or faulty. It shares no code with the reader. */
public final class TestFrames {
    /** Type 1 is int16, 2 float64, 3 float32, 4 int32, 5 int64 and 12 uint8. */
    public record Channel(String name, int rateHz, int type, String unit, double[] values) {
        public static Channel strain(String name, double[] values) {
            return new Channel(name, 4096, 2, "strain", values);
        }

        /** One second of a state vector. */
        public static Channel state(String detector, int bits) {
            double[] states = new double[16];
            Arrays.fill(states, bits);
            return new Channel(detector + ":GDS-CALIB_STATE_VECTOR", 16, 4, "", states);
        }

        int wordBits() {
            return switch (type) {
                case 12 -> 8;
                case 1 -> 16;
                case 3, 4 -> 32;
                default -> 64;
            };
        }

        long[] words() {
            return Arrays.stream(values)
                    .mapToLong(value -> switch (type) {
                        case 2 -> Double.doubleToRawLongBits(value);
                        case 3 -> Float.floatToRawIntBits((float) value);
                        default -> (long) value;
                    })
                    .toArray();
        }
    }

    /** How vectors are packed. UNDIFFERENCED is how FrameL writes floats under the code of DIFFERENCES. */
    public enum Packing {
        RAW,
        GZIP,
        DIFFERENCES,
        UNDIFFERENCED,
        ZERO_SUPPRESSION
    }

    private static final int BLOCK = 12;

    public Packing packing = Packing.GZIP;
    /** The compression code that a channel claims, in place of the true one. */
    public final Map<String, Integer> falseCodes = new HashMap<>();

    public long extraClaimedValues;
    /** The validity mask of every vector in version 9. */
    public double[] validity = {};

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteOrder order;
    private final boolean checksums;
    private final int version;

    public TestFrames(ByteOrder order, boolean structureChecksums) {
        this(order, structureChecksums, 8);
    }

    public TestFrames(ByteOrder order, boolean structureChecksums, int version) {
        this.order = order;
        this.version = version;
        checksums = structureChecksums;
        ByteBuffer header =
                ByteBuffer.allocate(40).order(order).put(new byte[] {'I', 'G', 'W', 'D', 0, (byte) version});
        out.writeBytes(header.putShort(12, (short) 0x1234)
                .put(39, (byte) (version == 6 ? 'Z' : 1))
                .array());
        define("FrameH", 3, "GTimeS INT_4U", "GTimeN INT_4U");
        String array = version == 6 ? "auxParam *REAL_8" : "auxParam REAL_8[nAuxParam]";
        define(
                "FrProcData",
                11,
                "name STRING",
                "timeOffset REAL_8",
                "nAuxParam INT_2U",
                array,
                "data PTR_STRUCT(FrVect*)");
        define("FrVect", 20);
        define("FrEndOfFrame", 7);
    }

    /** One second as LIGO's calibration pipeline writes it. */
    public static byte[] lowLatency(String detector, long gps, double[] strain, int state) {
        var writer = new TestFrames(ByteOrder.LITTLE_ENDIAN, true);
        writer.packing = Packing.ZERO_SUPPRESSION;
        return writer.frame(gps, Channel.strain(detector + ":GDS-CALIB_STRAIN", strain), Channel.state(detector, state))
                .finish();
    }

    public TestFrames frame(long gps, Channel... channels) {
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
                string(body, channel.name()).putShort(code(channel)).putShort((short) channel.type());
                body.putLong(count).putLong(payload.length).put(payload);
                body.putInt(1).putLong(count).putDouble(1.0 / channel.rateHz()).putDouble(0);
                string(string(body, "s"), channel.unit());
                if (version == 9) {
                    var mask = new Channel("", 1, 12, "", validity);
                    byte[] packed = validity.length == 0 ? new byte[0] : payload(mask);
                    body.putLong(validity.length)
                            .putShort(code(mask))
                            .putLong(packed.length)
                            .put(packed);
                }
                body.put(new byte[6]);
            });
        }
        structure(7, 0, 8, body -> body.putLong(0));
        return this;
    }

    public byte[] finish() {
        int endBytes = Map.of(6, 42, 8, 46, 9, 50).get(version);
        ByteBuffer file =
                ByteBuffer.allocate(out.size() + endBytes).order(order).put(out.toByteArray());
        file.putLong(endBytes).put(new byte[10]).putLong(file.capacity()).put(new byte[endBytes - 30]);
        return version == 6 ? file.array() : withChecksum(file);
    }

    private short code(Channel channel) {
        int code =
                switch (packing) {
                    case RAW -> 0;
                    case GZIP -> version == 9 ? 2 : 1;
                    case DIFFERENCES, UNDIFFERENCED -> version == 9 ? 4 : 3;
                    case ZERO_SUPPRESSION ->
                        version == 9 ? 1 : Map.of(16, 5, 32, 8, 64, 10).get(channel.wordBits());
                };
        int little = order == ByteOrder.BIG_ENDIAN ? 0 : version == 9 ? 0x8000 : 0x100;
        return (short) (falseCodes.getOrDefault(channel.name(), code) + little);
    }

    private byte[] payload(Channel channel) {
        long[] words = channel.words();
        int size = channel.wordBits();
        if (packing == Packing.DIFFERENCES || packing == Packing.ZERO_SUPPRESSION) {
            for (int i = words.length - 1; i >= 0; i--) {
                words[i] = (words[i] - (i == 0 ? 0 : words[i - 1])) << (64 - size) >> (64 - size);
            }
        }
        var bits = new Bits();
        if (packing == Packing.ZERO_SUPPRESSION) {
            suppressZeros(words, size, bits);
        } else {
            Arrays.stream(words).forEach(word -> bits.put(word, size));
        }
        byte[] plain = bits.words(size / 8, order);
        if (packing == Packing.RAW || packing == Packing.ZERO_SUPPRESSION) {
            return plain;
        }
        var packed = new ByteArrayOutputStream();
        try (var zlib = new DeflaterOutputStream(packed)) {
            zlib.write(plain);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }

    private static void suppressZeros(long[] differences, int size, Bits bits) {
        bits.put(BLOCK, 16);
        for (int first = 0; first < differences.length; first += BLOCK) {
            long[] block = Arrays.copyOfRange(differences, first, Math.min(differences.length, first + BLOCK));
            long all = Arrays.stream(block).map(Math::abs).reduce(0, (a, b) -> a | b);
            int width = Math.min(size, 65 - Long.numberOfLeadingZeros(all));
            bits.put(width - 1, Integer.numberOfTrailingZeros(size));
            Arrays.stream(block).forEach(value -> bits.put(value + (1L << (width - 1)) - 1, width == 1 ? 0 : width));
        }
    }

    private static final class Bits {
        private final BitSet set = new BitSet();
        private int length;

        void put(long value, int count) {
            for (int bit = 0; bit < count; bit++) {
                set.set(length++, (value >>> bit & 1) == 1);
            }
        }

        byte[] words(int wordBytes, ByteOrder order) {
            int words = (length + 8 * wordBytes - 1) / (8 * wordBytes);
            byte[] bytes = Arrays.copyOf(set.toByteArray(), words * wordBytes);
            for (int at = 0; order == ByteOrder.BIG_ENDIAN && at < bytes.length; at += wordBytes) {
                ArrayUtils.reverse(bytes, at, at + wordBytes);
            }
            return bytes;
        }
    }

    private void define(String kind, int type, String... fields) {
        structure(1, 0, 100, body -> string(body, kind).putShort((short) type));
        for (String field : fields) {
            int blank = field.indexOf(' ');
            structure(2, 0, 100, body -> string(string(body, field.substring(0, blank)), field.substring(blank + 1)));
        }
    }

    private void structure(int type, int instance, int roomBytes, Consumer<ByteBuffer> body) {
        ByteBuffer bytes = ByteBuffer.allocate(18 + roomBytes).order(order).putLong(0);
        if (version == 6) {
            body.accept(bytes.putShort((short) type).putInt(instance));
            out.write(bytes.putLong(0, bytes.position()).array(), 0, bytes.position());
        } else {
            body.accept(bytes.put((byte) (checksums ? 1 : 0)).put((byte) type).putInt(instance));
            out.writeBytes(withChecksum(bytes.putLong(0, bytes.position() + 4)));
        }
    }

    /** Appends the checksum of POSIX's cksum, which is worked out here bit by bit. */
    private static byte[] withChecksum(ByteBuffer bytes) {
        int count = bytes.position();
        int crc = 0;
        for (int i = 0, rest = count; i < count || rest != 0; rest >>>= i++ < count ? 0 : 8) {
            crc ^= (i < count ? bytes.get(i) : rest) << 24;
            for (int bit = 0; bit < 8; bit++) {
                crc = crc << 1 ^ (crc >> 31 & 0x04C11DB7);
            }
        }
        return Arrays.copyOf(bytes.putInt(~crc).array(), count + 4);
    }

    private static ByteBuffer string(ByteBuffer to, String text) {
        return to.putShort((short) (text.length() + 1)).put((text + "\0").getBytes(StandardCharsets.US_ASCII));
    }
}
