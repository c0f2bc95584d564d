package org.madgrav.engine.strain.formats;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.NumberType;

/**
 * The structures of a frame file (LIGO-T970130) of version 6, 8 or 9, one after another. The file's own dictionary says
 * what each holds, because class numbers differ between writers. Versions 6 and 9 have not been tried on real files.
 */
final class FrameFile {
    /** A structure's identity within its frame, which is also how others point to it. */
    record Pointer(int type, int instance) {}

    record Structure(String kind, Pointer id, long offset, long length, boolean checksummed) {}

    private record Field(String name, String type) {}

    private record Definition(String kind, List<Field> fields) {}

    static final int STRUCTURE_HEADER_BYTES = 14;
    static final String VECTOR = "FrVect";

    /** The length of the structure that ends a file, in each version that is read. */
    private static final Map<Integer, Integer> END_BYTES = Map.of(6, 42, 8, 46, 9, 50);

    private static final Pattern ARRAY = Pattern.compile("(\\w+)\\[(\\w+)]|\\*(\\w+)");
    private static final int FILE_HEADER_BYTES = 40;

    private static final int MAX_FIELD_BYTES = 1 << 20;
    private static final int MAX_STRUCTURES = 1 << 20;
    /** Longer vectors are checked when they are decoded, so that opening a file does not read all of it. */
    private static final int CHECK_VECTORS_BELOW_BYTES = 1 << 16;

    private final Path path;
    private final RandomAccessFile in;
    private final long size;
    private final int version;
    /** Where the last structure starts. */
    private final long end;

    private final ByteOrder order;
    private final boolean fileChecksummed;
    private final Map<Integer, Definition> dictionary = new HashMap<>();
    private List<Field> fieldsBeingDefined = new ArrayList<>();
    private long position = FILE_HEADER_BYTES;
    private int structures;
    private boolean allChecksummed = true;

    FrameFile(Path path, RandomAccessFile in) throws IOException {
        this.path = path;
        this.in = in;
        size = in.length();
        byte[] header = new byte[FILE_HEADER_BYTES];
        in.readFully(header);
        version = Byte.toUnsignedInt(header[5]);
        Integer endBytes = END_BYTES.get(version);
        if (endBytes == null) {
            throw new BadInputException(
                    path, "is a version " + version + " frame file; only versions 6, 8 and 9 are read");
        }
        end = size - endBytes;
        order = header[12] == 0x34 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        fileChecksummed = version >= 8 && header[39] != 0;
        // The last structure holds the number of frames and then the file's size, or zero if the writer did not know
        // it.
        long statedSize = end < FILE_HEADER_BYTES
                ? -1
                : bytes(end + STRUCTURE_HEADER_BYTES + Integer.BYTES, Long.BYTES)
                        .getLong();
        if ((statedSize != size && statedSize != 0) || bytes(end, Long.BYTES).getLong() != endBytes) {
            throw new BadInputException(path, "is truncated or damaged: it does not end as a frame file does");
        }
    }

    Path path() {
        return path;
    }

    int version() {
        return version;
    }

    FrameCompression compression(int code, NumberType type) {
        return FrameCompression.of(code, version, order, type);
    }

    ByteOrder order() {
        return order;
    }

    /** The next structure that is not part of the dictionary, or null at the end. */
    @Nullable
    Structure next() throws IOException {
        while (position < end) {
            Structure structure = header();
            position += structure.length();
            allChecksummed &= structure.checksummed();
            boolean deferred = structure.kind().equals(VECTOR) && structure.length() >= CHECK_VECTORS_BELOW_BYTES;
            if (structure.checksummed() && !deferred) {
                verify(path, in, order, structure);
            }
            if (structure.id().type() > 2) {
                return structure;
            }
            define(structure);
        }
        if (fileChecksummed && !allChecksummed) {
            verify(path, in, order, new Structure("file", new Pointer(0, 0), 0, size, true));
        }
        return null;
    }

    /** The single-valued fields, by name, as strings, numbers and pointers. */
    Map<String, Object> fields(Structure structure) throws IOException {
        ByteBuffer body = body(structure);
        Map<String, Object> values = new HashMap<>();
        String counter = "";
        for (Field field : definition(structure.id().type()).fields()) {
            // An array is "REAL_8[nAuxParam]" or, in old files, "*REAL_8" after the field that counts it.
            Matcher array = ARRAY.matcher(field.type());
            if (!array.matches()) {
                values.put(field.name(), value(field.type(), body));
                counter = field.name();
            } else if (values.get(array.group(2) == null ? counter : array.group(2)) instanceof Number count) {
                for (long i = 0; i < count.longValue(); i++) {
                    value(array.group(1) == null ? array.group(3) : array.group(1), body);
                }
            } else {
                throw damaged("a field of type " + InputFiles.quote(field.type()));
            }
        }
        return values;
    }

    /** Reads {@code length} bytes, but neither past the end of the file nor more than 1 MiB. */
    ByteBuffer bytes(long offset, long length) throws IOException {
        byte[] bytes = new byte[(int) Math.min(Math.min(length, size - offset), MAX_FIELD_BYTES)];
        in.seek(offset);
        in.readFully(bytes);
        return ByteBuffer.wrap(bytes).order(order);
    }

    static String string(ByteBuffer from) {
        byte[] bytes = new byte[Short.toUnsignedInt(from.getShort())];
        from.get(bytes);
        return new String(bytes, StandardCharsets.ISO_8859_1).trim();
    }

    BadInputException damaged(String finding) {
        return new BadInputException(path, "is damaged: it has " + finding + " before byte " + position);
    }

    private Structure header() throws IOException {
        if (++structures > MAX_STRUCTURES) {
            throw new BadInputException(path, "has more structures than the limit of " + MAX_STRUCTURES);
        }
        ByteBuffer header = bytes(position, STRUCTURE_HEADER_BYTES);
        long length = header.getLong();
        // Version 8 gave half of the class number's two bytes to the kind of checksum.
        boolean checksummed = version >= 8 && header.get() != 0;
        int type = version >= 8 ? Byte.toUnsignedInt(header.get()) : Short.toUnsignedInt(header.getShort());
        var id = new Pointer(type, header.getInt());
        if (length < STRUCTURE_HEADER_BYTES + Integer.BYTES || length > end - position) {
            throw damaged("a structure that claims " + Long.toUnsignedString(length) + " bytes");
        }
        String kind = id.type() == 1 || id.type() == 2
                ? "dictionary"
                : definition(id.type()).kind();
        return new Structure(kind, id, position, length, checksummed);
    }

    private void define(Structure entry) throws IOException {
        ByteBuffer body = body(entry);
        String name = string(body);
        if (entry.id().type() == 1) {
            fieldsBeingDefined = new ArrayList<>();
            dictionary.put(Short.toUnsignedInt(body.getShort()), new Definition(name, fieldsBeingDefined));
        } else {
            fieldsBeingDefined.add(new Field(name, string(body)));
        }
    }

    private Definition definition(int type) {
        Definition definition = dictionary.get(type);
        if (definition == null) {
            throw damaged("a structure of undefined class " + type);
        }
        return definition;
    }

    private ByteBuffer body(Structure structure) throws IOException {
        return bytes(structure.offset() + STRUCTURE_HEADER_BYTES, structure.length() - STRUCTURE_HEADER_BYTES);
    }

    /** @throws BufferUnderflowException if the structure is shorter than its definition */
    private Object value(String type, ByteBuffer from) {
        if (type.startsWith("PTR_STRUCT")) {
            return new Pointer(Short.toUnsignedInt(from.getShort()), from.getInt());
        }
        return switch (type) {
            case "STRING" -> string(from);
            case "INT_2U" -> Short.toUnsignedInt(from.getShort());
            case "INT_2S" -> from.getShort();
            case "INT_4U" -> Integer.toUnsignedLong(from.getInt());
            case "INT_4S" -> from.getInt();
            case "INT_8U", "INT_8S" -> from.getLong();
            case "REAL_4" -> from.getFloat();
            case "REAL_8" -> from.getDouble();
            default -> throw damaged("a field of type " + InputFiles.quote(type));
        };
    }

    /** Checks a structure against the checksum in its last four bytes. */
    static void verify(Path path, RandomAccessFile file, ByteOrder order, Structure structure) throws IOException {
        file.seek(structure.offset());
        int found = PosixChecksum.of(file, structure.length() - Integer.BYTES);
        if (file.readInt() != (order == ByteOrder.BIG_ENDIAN ? found : Integer.reverseBytes(found))) {
            String kind = InputFiles.quote(structure.kind());
            throw new BadInputException(
                    path, "is damaged: the checksum of the " + kind + " at byte " + structure.offset() + " fails");
        }
    }
}
