package org.madgrav.engine.search;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.coherent.Burst;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Checksums;

/**
 * What one chunk's zero lag and slides yielded, in a file for each block of them, which any process may write.
 *
 * <p>A file is big-endian: the format version and the number of slides; the clusters and then the unclustered pairs, each
 * as a count and the fields of {@link Coincidence}, with a {@link Burst} only at zero lag; and a CRC-32C of all that.
 */
record SlideStore(Path folder) {
    private static final int FORMAT_VERSION = 2;
    private static final int PAIR_BYTES = Integer.BYTES + 2 * Long.BYTES + 8 * Float.BYTES + 1;
    private static final int BURST_BYTES = 8 * Float.BYTES;

    private Path file(SlideTask task) {
        return folder.resolve(task.name() + "_" + task.block().firstOffset() + "_"
                + task.block().from() + ".slides");
    }

    void write(SlideTask task, Pairing.Yield yield) {
        long pairs = (long) yield.clusters().size() + yield.unclustered().size();
        ByteBuffer out = ByteBuffer.allocate(
                Math.toIntExact(5 * Integer.BYTES + pairs * (PAIR_BYTES + (task.isZeroLag() ? BURST_BYTES : 0))));
        out.putInt(FORMAT_VERSION).putInt(task.block().slides());
        for (List<Coincidence> list : List.of(yield.clusters(), yield.unclustered())) {
            out.putInt(list.size());
            list.forEach(pair -> put(out, pair, task.isZeroLag() ? pair.burst() : null));
        }
        AtomicFiles.writeChecksummed(file(task), out);
    }

    private static void put(ByteBuffer out, Coincidence pair, @Nullable Burst burst) {
        out.putInt(pair.slide()).putLong(pair.gpsH1()).putLong(pair.gpsL1());
        put(out, pair.sigmaH1(), pair.sigmaL1(), pair.gH1(), pair.gL1());
        put(out, pair.centroidH1Hz(), pair.centroidL1Hz(), pair.coherence(), pair.lnLambda());
        out.put((byte) (burst == null ? 0 : 1));
        if (burst != null) {
            put(out, burst.offsetSeconds(), burst.delaySeconds(), burst.snrH1(), burst.snrL1());
            put(out, burst.frequencyHz(), burst.bandwidthHz(), burst.durationSeconds(), burst.lean());
        }
    }

    private static void put(ByteBuffer out, float a, float b, float c, float d) {
        out.putFloat(a).putFloat(b).putFloat(c).putFloat(d);
    }

    /** Whether the file is there, whole, and has at least the task's slides. */
    boolean has(SlideTask task) {
        return open(task).isPresent();
    }

    Pairing.Yield read(SlideTask task) {
        ByteBuffer in = open(task)
                .orElseThrow(() ->
                        new BadInputException(file(task), "is missing or damaged; run the search again to restore it"));
        int end = task.block().firstSlide() + task.block().slides();
        return new Pairing.Yield(pairs(in, end), pairs(in, end));
    }

    private Optional<ByteBuffer> open(SlideTask task) {
        try {
            ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file(task)));
            return Optional.of(in)
                    .filter(any -> in.limit() > 2 * Integer.BYTES
                            && Checksums.isIntact(in)
                            && in.getInt() == FORMAT_VERSION
                            && in.getInt() >= task.block().slides());
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    /** Leaves out the slides from {@code endSlide} on, which a deeper search may have stored. */
    private static List<Coincidence> pairs(ByteBuffer in, int endSlide) {
        List<Coincidence> pairs = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            Coincidence pair = new Coincidence(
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
                    in.get() == 0 ? null : burst(in));
            if (pair.slide() < endSlide) {
                pairs.add(pair);
            }
        }
        return pairs;
    }

    private static Burst burst(ByteBuffer in) {
        return new Burst(
                in.getFloat(),
                in.getFloat(),
                in.getFloat(),
                in.getFloat(),
                in.getFloat(),
                in.getFloat(),
                in.getFloat(),
                in.getFloat());
    }
}
