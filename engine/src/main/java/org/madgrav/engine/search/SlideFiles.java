package org.madgrav.engine.search;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.Checksums;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.strain.Segment;

/**
 * A fold's slides as files that any process can work on: the order, and a result for each batch of its blocks.
 *
 * <p>A result is big-endian: the format version; for each block its clusters and then its unclustered pairs, each as a
 * count and the fields of {@link Coincidence}; and a CRC-32C of all that.
 */
record SlideFiles(Path folder) {
    /** All that decides the results, besides the stored scores. */
    record Order(
            int formatVersion,
            List<Segment> windows,
            NoiseLevels levels,
            JsonNode cuts,
            JsonNode lnLambda,
            boolean unclustered,
            List<List<SlideBlock>> batches) {}

    static final int FORMAT_VERSION = 1;
    private static final String ORDER = "order.json";
    private static final int PAIR_BYTES = Integer.BYTES + 2 * Long.BYTES + 8 * Float.BYTES;

    /** The folder is named by the order's hash, so a restart finds its results and no others. */
    static SlideFiles place(Path parent, Order order) {
        SlideFiles files = new SlideFiles(
                parent.resolve(new Digest().add(Json.render(order)).key()));
        Json.write(files.folder.resolve(ORDER), order);
        return files;
    }

    Order order() {
        return Json.read(folder.resolve(ORDER), Order.class, FORMAT_VERSION);
    }

    void write(int batch, List<Pairing.Yield> yields) {
        List<List<Coincidence>> lists = yields.stream()
                .flatMap(one -> Stream.of(one.clusters(), one.unclustered()))
                .toList();
        long pairs = lists.stream().mapToLong(List::size).sum();
        ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(Integer.BYTES * (2L + lists.size()) + PAIR_BYTES * pairs));
        out.putInt(FORMAT_VERSION);
        for (List<Coincidence> list : lists) {
            out.putInt(list.size());
            list.forEach(pair -> out.putInt(pair.slide())
                    .putLong(pair.gpsH1())
                    .putLong(pair.gpsL1())
                    .putFloat(pair.sigmaH1())
                    .putFloat(pair.sigmaL1())
                    .putFloat(pair.gH1())
                    .putFloat(pair.gL1())
                    .putFloat(pair.centroidH1Hz())
                    .putFloat(pair.centroidL1Hz())
                    .putFloat(pair.coherence())
                    .putFloat(pair.lnLambda()));
        }
        AtomicFiles.write(file(batch), Checksums.append(out, 0).array());
    }

    /** Empty if the result is missing or damaged, so that the batch will be done again. */
    Optional<List<Pairing.Yield>> find(int batch) {
        ByteBuffer in;
        try {
            in = ByteBuffer.wrap(Files.readAllBytes(file(batch)));
        } catch (IOException absent) {
            return Optional.empty();
        }
        int end = in.limit() - Integer.BYTES;
        if (end < Integer.BYTES || !Checksums.isIntact(in) || in.getInt() != FORMAT_VERSION) {
            return Optional.empty();
        }
        List<Pairing.Yield> yields = new ArrayList<>();
        while (in.position() < end) {
            yields.add(new Pairing.Yield(pairs(in), pairs(in)));
        }
        return Optional.of(yields);
    }

    private static List<Coincidence> pairs(ByteBuffer in) {
        List<Coincidence> pairs = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            pairs.add(new Coincidence(
                    in.getInt(),
                    in.getLong(),
                    in.getLong(),
                    in.getFloat(),
                    in.getFloat(),
                    in.getFloat(),
                    in.getFloat(),
                    in.getFloat(),
                    in.getFloat(),
                    in.getFloat(),
                    in.getFloat(),
                    null));
        }
        return pairs;
    }

    private Path file(int batch) {
        return folder.resolve(batch + ".slides");
    }
}
