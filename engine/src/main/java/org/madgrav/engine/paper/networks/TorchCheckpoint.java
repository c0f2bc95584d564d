package org.madgrav.engine.paper.networks;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.io.ZipArchive;
import org.madgrav.engine.paper.networks.StateDictPickle.Storage;
import org.madgrav.engine.paper.networks.StateDictPickle.View;

/** Reads what {@code torch.save(model.state_dict(), file)} writes, as data: nothing in the file is run. */
public final class TorchCheckpoint {
    private static final String PICKLE = "data.pkl";
    private static final int MAX_PICKLE_BYTES = 1 << 20;
    /** Over all tensors, and over all storages. The largest of the authors' networks has a quarter of a million. */
    private static final int MAX_VALUES = 1 << 24;

    private final Path file;
    private final ZipArchive archive;
    private final String folder;
    private final Map<Storage, double[]> storages = new HashMap<>();
    private long storedValues;
    private long tensorValues;

    private TorchCheckpoint(Path file, ZipArchive archive) {
        this.file = file;
        this.archive = archive;
        String pickle = archive.names().stream()
                .filter(name -> name.endsWith("/" + PICKLE))
                .findFirst()
                .orElseThrow(() -> new BadInputException(file, "is not a PyTorch checkpoint: it has no " + PICKLE));
        folder = pickle.substring(0, pickle.length() - PICKLE.length());
    }

    /** The tensors by name, in the file's order. Integers and doubles become floats; a scalar has an empty shape. */
    public static Map<String, Tensor> read(Path file) {
        if (!ZipArchive.isZip(InputFiles.head(file))) {
            throw new BadInputException(file, "is not a PyTorch checkpoint in the zip format of PyTorch 1.6 and later");
        }
        try (var archive = new ZipArchive(file)) {
            return new TorchCheckpoint(file, archive).tensors();
        }
    }

    private Map<String, Tensor> tensors() {
        String byteOrder = folder + "byteorder";
        if (archive.names().contains(byteOrder)
                && !new String(archive.bytes(byteOrder, 16), StandardCharsets.US_ASCII).equals("little")) {
            throw new BadInputException(file, "was saved on a big-endian machine");
        }
        Map<String, Tensor> tensors = new LinkedHashMap<>();
        StateDictPickle.parse(file, archive.bytes(folder + PICKLE, MAX_PICKLE_BYTES))
                .forEach((name, view) -> tensors.put(name, gather(name, view)));
        if (tensors.isEmpty()) {
            throw new BadInputException(file, "holds no tensors");
        }
        return Collections.unmodifiableMap(tensors);
    }

    private Tensor gather(String name, View view) {
        long count = 1;
        for (long size : view.shape()) {
            count = withinLimit(count * size);
        }
        tensorValues = withinLimit(tensorValues + count);
        double[] stored = storages.computeIfAbsent(view.storage(), this::load);
        float[] values = new float[(int) count];
        for (int i = 0; i < values.length; i++) {
            long at = view.offset();
            long rest = i;
            for (int axis = view.shape().length - 1; axis >= 0; axis--) {
                at += rest % view.shape()[axis] * view.strides()[axis];
                rest /= view.shape()[axis];
            }
            if (at >= stored.length) {
                throw new BadInputException(file, "tensor " + InputFiles.quote(name) + " reaches beyond its storage");
            }
            values[i] = (float) stored[(int) at];
            if (!Float.isFinite(values[i])) {
                throw new BadInputException(file, "tensor " + InputFiles.quote(name) + " holds NaN or infinity");
            }
        }
        return new Tensor(Arrays.stream(view.shape()).mapToInt(Math::toIntExact).toArray(), values);
    }

    private double[] load(Storage storage) {
        storedValues = withinLimit(storedValues + storage.count());
        int size = (int) storage.count() * storage.type().bytes();
        String entry = folder + "data/" + storage.key();
        byte[] bytes = archive.bytes(entry, size);
        if (bytes.length != size) {
            throw new BadInputException(file, "is damaged: " + InputFiles.quote(entry) + " is too short");
        }
        double[] values = new double[(int) storage.count()];
        storage.type().decode(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN), values, 0, values.length);
        return values;
    }

    private long withinLimit(long values) {
        if (values > MAX_VALUES) {
            throw new BadInputException(file, "claims more weights than the limit of " + MAX_VALUES);
        }
        return values;
    }
}
