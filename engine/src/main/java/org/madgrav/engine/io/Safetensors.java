package org.madgrav.engine.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** Tensors of 32-bit floats and a few strings, in the format of github.com/huggingface/safetensors. */
public record Safetensors(Map<String, Tensor> tensors, Map<String, String> metadata) {
    private static final String METADATA = "__metadata__";
    private static final ObjectMapper MAPPER = new ObjectMapper();

    /** The same tensors always give the same bytes. */
    public byte[] bytes() {
        Map<String, Tensor> sorted = new TreeMap<>(tensors);
        ObjectNode header = MAPPER.createObjectNode();
        new TreeMap<>(metadata).forEach(header.putObject(METADATA)::put);
        int size = 0;
        for (Map.Entry<String, Tensor> entry : sorted.entrySet()) {
            ObjectNode description = header.putObject(entry.getKey()).put("dtype", "F32");
            Arrays.stream(entry.getValue().shape()).forEach(description.putArray("shape")::add);
            int end = size + Float.BYTES * entry.getValue().values().length;
            description.putArray("data_offsets").add(size).add(end);
            size = end;
        }
        byte[] json = header.toString().getBytes(StandardCharsets.UTF_8);
        // Readers that map the file want the data aligned.
        byte[] padding = " ".repeat(-json.length & 7).getBytes(StandardCharsets.UTF_8);
        ByteBuffer out = ByteBuffer.allocate(Long.BYTES + json.length + padding.length + size)
                .order(ByteOrder.LITTLE_ENDIAN);
        var floats = out.putLong((long) json.length + padding.length)
                .put(json)
                .put(padding)
                .asFloatBuffer();
        sorted.values().forEach(tensor -> floats.put(tensor.values()));
        return out.array();
    }

    /** Reads a whole file from memory. Refusals call it {@code file}. */
    public static Safetensors parse(String file, byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        long headerBytes = bytes.length < Long.BYTES ? -1 : in.getLong();
        if (headerBytes < 2 || headerBytes > in.remaining() || bytes[Long.BYTES] != '{') {
            throw new BadInputException(file, "is not a safetensors file");
        }
        JsonNode header;
        try {
            header = MAPPER.readTree(bytes, Long.BYTES, (int) headerBytes);
        } catch (IOException e) {
            throw new BadInputException(file, "is damaged: its header is not JSON");
        }
        in.position(Long.BYTES + (int) headerBytes);
        Map<String, Tensor> tensors = new TreeMap<>();
        Map<String, String> metadata = new TreeMap<>();
        header.path(METADATA)
                .properties()
                .forEach(entry -> metadata.put(entry.getKey(), entry.getValue().asText()));
        long floats = 0;
        for (Map.Entry<String, JsonNode> entry : header.properties()) {
            if (!entry.getKey().equals(METADATA)) {
                Tensor tensor = tensor(file, entry.getKey(), entry.getValue(), in);
                tensors.put(entry.getKey(), tensor);
                floats += tensor.values().length;
                // Tensors may not overlap, so together they cannot be larger than the file.
                if (floats > bytes.length / Float.BYTES) {
                    throw new BadInputException(file, "is damaged: its tensors overlap");
                }
            }
        }
        return new Safetensors(tensors, metadata);
    }

    private static Tensor tensor(String file, String name, JsonNode description, ByteBuffer data) {
        String tensor = "tensor " + InputFiles.quote(name);
        if (!description.path("dtype").asText().equals("F32")) {
            throw new BadInputException(file, tensor + " is not of type F32");
        }
        int[] shape = new int[description.path("shape").size()];
        Arrays.setAll(shape, axis -> description.path("shape").path(axis).asInt(-1));
        double count = Arrays.stream(shape)
                .mapToDouble(side -> side < 0 ? Double.NaN : side)
                .reduce(1, (a, b) -> a * b);
        long start = description.path("data_offsets").path(0).asLong(-1);
        long end = description.path("data_offsets").path(1).asLong(-1);
        if (start < 0 || end < start || end > data.remaining() || (double) (end - start) != Float.BYTES * count) {
            throw new BadInputException(file, "is damaged: " + tensor + " does not fit its place");
        }
        float[] values = new float[(int) count];
        data.slice(data.position() + (int) start, (int) (end - start))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer()
                .get(values);
        for (float value : values) {
            if (!Float.isFinite(value)) {
                throw new BadInputException(file, tensor + " holds NaN or infinity");
            }
        }
        return new Tensor(shape, values);
    }

    /** The tensors whose names start with {@code prefix}, without it. */
    public Map<String, Tensor> under(String prefix) {
        Map<String, Tensor> found = new TreeMap<>();
        tensors.forEach((name, tensor) -> {
            if (name.startsWith(prefix)) {
                found.put(name.substring(prefix.length()), tensor);
            }
        });
        return found;
    }

    /** The reverse of {@link #under}: adds {@code part} to {@code all}. */
    public static void put(Map<String, Tensor> all, String prefix, Map<String, Tensor> part) {
        part.forEach((name, tensor) -> all.put(prefix + name, tensor));
    }
}
