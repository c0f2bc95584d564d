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
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;

/**
 * The structures of a version 8 frame file (LIGO-T970130), one after another. The file's own dictionary says what
 * each holds, because class numbers differ between writers.
 */
public final class FrameFile {
    /** A structure's identity within its frame, which is also how others point to it. */
    record Pointer(int type, int instance) {}

    record Structure(String kind, Pointer id, long offset, long length, boolean checksummed) {}

    private record Field(String name, String type) {}

    private record Definition(String kind, List<Field> fields) {}

    static final int STRUCTURE_HEADER_BYTES = 14;
    static final String VECTOR = "FrVect";

    private static final int VERSION = 8;
    private static final int FILE_HEADER_BYTES = 40;
    private static final int END_BYTES = 46;
    private static final int MAX_FIELD_BYTES = 1 << 20;
    private static final int MAX_STRUCTURES = 1 << 20;
    /** Longer vectors are checked when they are decoded, so that opening a file does not read all of it. */
    private static final int CHECK_VECTORS_BELOW_BYTES = 1 << 16;

    private final Path path;
    private final RandomAccessFile in;
    private final long size;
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
        if (header[5] != VERSION) {
            throw new BadInputException(
                    path, "is a version " + Byte.toUnsignedInt(header[5]) + " frame file; only version 8 is read");
        }
        order = header[12] == 0x34 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        fileChecksummed = header[39] != 0;
        long statedSize = size < FILE_HEADER_BYTES + END_BYTES
                ? -1
                : bytes(size - 28, Long.BYTES).getLong();
        // Zero stands for a size that the writer did not record.
        if ((statedSize != size && statedSize != 0)
                || bytes(size - END_BYTES, Long.BYTES).getLong() != END_BYTES) {
            throw new BadInputException(path, "is truncated or damaged: it does not end as a frame file does");
        }
    }

    public static boolean isFrame(byte[] head) {
        return InputFiles.startsWith(head, 'I', 'G', 'W', 'D', 0);
    }

    Path path() {
        return path;
    }

    ByteOrder order() {
        return order;
    }

    /** The next structure that is not part of the dictionary, or null at the end. */
    @Nullable
    Structure next() throws IOException {
        while (position < size - END_BYTES) {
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
        for (Field field : definition(structure.id().type()).fields()) {
            int bracket = field.type().indexOf('[');
            if (bracket < 0) {
                values.put(field.name(), value(field.type(), body));
            } else if (values.get(field.type().substring(bracket).replaceAll("[\\[\\]]", "")) instanceof Number count) {
                for (long i = 0; i < count.longValue(); i++) {
                    value(field.type().substring(0, bracket), body);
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
        boolean checksummed = header.get() != 0;
        var id = new Pointer(Byte.toUnsignedInt(header.get()), header.getInt());
        if (length < STRUCTURE_HEADER_BYTES + Integer.BYTES || length > size - END_BYTES - position) {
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

    /** Checks a structure against the checksum in its last four bytes.  */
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
