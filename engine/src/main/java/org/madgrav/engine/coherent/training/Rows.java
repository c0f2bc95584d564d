package org.madgrav.engine.coherent.training;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Safetensors;
import org.madgrav.engine.io.Tensor;

/** A row-major table of floats, which can be kept in a file so that an interrupted training resumes. */
record Rows(int width, float[] values) {
    private static final String VERSION = "1";
    private static final String TENSOR = "rows";

    static Rows of(int width, List<float[]> rows) {
        return joined(width, rows.stream().map(row -> new Rows(width, row)).toList());
    }

    static Rows joined(int width, List<Rows> parts) {
        long length = parts.stream().mapToLong(part -> part.values.length).sum();
        if (length > Integer.MAX_VALUE / 2) {
            throw new BadInputException(EventRecipe.KEY + "slide-years", "gives too many events to learn from");
        }
        FloatBuffer all = FloatBuffer.allocate((int) length);
        parts.forEach(part -> all.put(part.values));
        return new Rows(width, all.array());
    }

    /** Reads the file. If it is absent or damaged, computes the rows with {@code work} and stores them there. */
    static Rows stored(Path file, Supplier<Rows> work) {
        return read(file).orElseGet(() -> work.get().storeIn(file));
    }

    Rows storeIn(Path file) {
        Tensor tensor = new Tensor(new int[] {count(), width}, values);
        AtomicFiles.write(file, new Safetensors(Map.of(TENSOR, tensor), Map.of("format_version", VERSION)).bytes());
        return this;
    }

    static Optional<Rows> read(Path file) {
        try {
            Safetensors stored = Safetensors.parse(file.toString(), Files.readAllBytes(file));
            return Optional.ofNullable(stored.tensors().get(TENSOR))
                    .filter(tensor -> VERSION.equals(stored.metadata().get("format_version")))
                    .map(tensor -> new Rows(tensor.shape()[1], tensor.values()));
        } catch (IOException | BadInputException absentOrDamaged) {
            return Optional.empty();
        }
    }

    int count() {
        return values.length / width;
    }

    Stream<float[]> stream() {
        return IntStream.range(0, count()).mapToObj(i -> Arrays.copyOfRange(values, i * width, (i + 1) * width));
    }
}
