package org.madgrav.engine.testing;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.madgrav.engine.io.Tensor;

/** Writes a state_dict in PyTorch's zip layout. */
public final class TorchCheckpointWriter {
    /** A tensor as PyTorch stores it: a strided window on a flat array. */
    public record View(float[] storage, int offset, int[] shape, int[] strides) {}

    private final ByteArrayOutputStream pickle = new ByteArrayOutputStream();

    private TorchCheckpointWriter() {}

    /** Creates the file's folder if need be. */
    public static void write(Path file, Map<String, Tensor> tensors) {
        Map<String, View> views = new HashMap<>();
        tensors.forEach((name, tensor) -> {
            int[] strides = new int[tensor.shape().length];
            int stride = 1;
            for (int axis = strides.length - 1; axis >= 0; axis--) {
                strides[axis] = stride;
                stride *= tensor.shape()[axis];
            }
            views.put(name, new View(tensor.values(), 0, tensor.shape(), strides));
        });
        Zips.write(file, entries(views));
    }

    /** The archive's entries, for tests that alter them. */
    public static Map<String, byte[]> entries(Map<String, View> views) {
        Map<String, byte[]> entries = new HashMap<>();
        var writer = new TorchCheckpointWriter();
        writer.opcodes("\u0080\u0002ccollections\nOrderedDict\n)R(");
        new TreeMap<>(views).forEach((name, view) -> {
            String key = Integer.toString(entries.size());
            writer.tensor(name, key, view);
            ByteBuffer bytes = littleEndian(4 * view.storage().length);
            bytes.asFloatBuffer().put(view.storage());
            entries.put("archive/data/" + key, bytes.array());
        });
        writer.opcodes("u.");
        entries.put("archive/data.pkl", writer.pickle.toByteArray());
        entries.put("archive/version", new byte[] {'3', '\n'});
        return entries;
    }

    private void tensor(String name, String key, View view) {
        text(name);
        opcodes("ctorch._utils\n_rebuild_tensor_v2\n((");
        text("storage");
        opcodes("ctorch\nFloatStorage\n");
        text(key);
        text("cpu");
        integer('J', view.storage().length);
        opcodes("tQ");
        integer('J', view.offset());
        tuple(view.shape());
        tuple(view.strides());
        opcodes("\u0089ccollections\nOrderedDict\n)RtR");
    }

    private void tuple(int[] values) {
        opcodes("(");
        for (int value : values) {
            integer('J', value);
        }
        opcodes("t");
    }

    private void text(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        integer('X', bytes.length);
        pickle.writeBytes(bytes);
    }

    private void integer(char opcode, int value) {
        pickle.write(opcode);
        pickle.writeBytes(littleEndian(4).putInt(value).array());
    }

    private void opcodes(String opcodes) {
        pickle.writeBytes(opcodes.getBytes(StandardCharsets.ISO_8859_1));
    }

    private static ByteBuffer littleEndian(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }
}
