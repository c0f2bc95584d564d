package org.madgrav.engine.io;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads NumPy's .npz archives: numbers only, in up to two dimensions. Pickled objects are refused. */
public final class Npz implements AutoCloseable {
    private record Header(NumberType type, ByteOrder order, boolean columnMajor, int[] shape) {
        long count() {
            return Arrays.stream(shape).asLongStream().reduce(1, (a, b) -> a * b);
        }
    }

    /** The most that is held in memory at once. {@link #stream} has no such limit. */
    private static final int MAX_VALUES = 1 << 25;

    private static final String SUFFIX = ".npy";
    private static final int MAX_HEADER_BYTES = 10_000;
    private static final Pattern TYPE = Pattern.compile("'descr': *'([<>|])([a-z]\\d)'");
    private static final Pattern ORDER = Pattern.compile("'fortran_order': *(True|False)");
    private static final Pattern SHAPE = Pattern.compile("'shape': *\\((?:(\\d{1,9}), *(\\d{1,9})?)?\\)");
    private static final Map<String, NumberType> TYPES = Map.of(
            "f4", NumberType.FLOAT32,
            "f8", NumberType.FLOAT64,
            "i2", NumberType.INT16,
            "i4", NumberType.INT32,
            "i8", NumberType.INT64,
            "u4", NumberType.UINT32);

    private final Path file;
    private final ZipArchive archive;

    private Npz(Path file) {
        this.file = file;
        archive = new ZipArchive(file);
    }

    public static Npz open(Path file) {
        FileFormat format = FileFormat.of(file);
        if (format != FileFormat.ZIP) {
            throw format.refusal(file, "an .npz archive");
        }
        return new Npz(file);
    }

    public List<String> names() {
        return archive.names().stream()
                .filter(name -> name.endsWith(SUFFIX))
                .map(name -> name.substring(0, name.length() - SUFFIX.length()))
                .toList();
    }

    /** An array's values in row-major order. A scalar has one value. */
    public double[] values(String name) {
        Header header = header(name);
        if (header.count() > MAX_VALUES) {
            throw new BadInputException(
                    file, "has an array of " + header.count() + " values; the limit is " + MAX_VALUES);
        }
        DoubleBuffer stored = DoubleBuffer.allocate((int) header.count());
        stream(name, (values, count) -> stored.put(values, 0, count));
        int[] shape = header.shape();
        return header.columnMajor() && shape.length == 2
                ? IntStream.range(0, stored.limit())
                        .mapToDouble(i -> stored.get(i % shape[1] * shape[0] + i / shape[1]))
                        .toArray()
                : stored.array();
    }

    public double scalar(String name) {
        double[] values = values(name);
        if (values.length != 1) {
            throw new BadInputException(file, "'" + name + "' should be one number");
        }
        return values[0];
    }

    public int[] shape(String name) {
        return header(name).shape();
    }

    /** Passes on a long array in the order in which it is stored. */
    public void stream(String name, NumberType.Sink sink) {
        archive.readWhole(entry(name), in -> {
            Header header = header(name, in);
            header.type().stream(in, header.order(), header.count(), sink);
            return header;
        });
    }

    @Override
    public void close() {
        archive.close();
    }

    private String entry(String name) {
        if (!names().contains(name)) {
            throw new BadInputException(
                    file, "has no array '" + name + "'; it holds " + InputFiles.quote(String.join(", ", names())));
        }
        return name + SUFFIX;
    }

    private Header header(String name) {
        return archive.readStart(entry(name), in -> header(name, in));
    }

    private Header header(String name, InputStream stream) throws IOException {
        var in = new DataInputStream(stream);
        byte[] magic = in.readNBytes(8);
        if (magic.length < 8 || !InputFiles.startsWith(magic, 0x93, 'N', 'U', 'M', 'P', 'Y')) {
            throw new BadInputException(file, "does not hold a NumPy array");
        }
        int length = magic[6] == 1
                ? Short.toUnsignedInt(Short.reverseBytes(in.readShort()))
                : Integer.reverseBytes(in.readInt());
        if (length < 0 || length > MAX_HEADER_BYTES) {
            throw new BadInputException(file, "has an array header beyond the limit of " + MAX_HEADER_BYTES + " bytes");
        }
        String text = new String(in.readNBytes(length), StandardCharsets.ISO_8859_1);
        Matcher type = TYPE.matcher(text);
        Matcher order = ORDER.matcher(text);
        Matcher shape = SHAPE.matcher(text);
        NumberType numbers = type.find() ? TYPES.get(type.group(2)) : null;
        if (numbers == null || !order.find() || !shape.find()) {
            throw new BadInputException(
                    file, "holds an array that is not real numbers in up to two dimensions: " + InputFiles.quote(text));
        }
        int[] sizes = Stream.of(shape.group(1), shape.group(2))
                .filter(size -> size != null)
                .mapToInt(Integer::parseInt)
                .toArray();
        ByteOrder byteOrder = type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        var header = new Header(numbers, byteOrder, order.group(1).equals("True"), sizes);
        if (header.count() > archive.size(entry(name)) / numbers.bytes()) {
            throw new BadInputException(file, "is truncated or damaged: an array claims " + header.count() + " values");
        }
        return header;
    }
}
