package org.madgrav.engine.paper.ranking;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.Checksums;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.ranking.SpecialistScores;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.work.Workers;

/**
 * The results of one costly check, appended as they come, so that no rerun repeats them. A record is big-endian: both
 * GPS times (int64), σ_net and the two specialists' scores (float32), and a CRC-32C of those. A record that is cut
 * short or damaged is passed over. The format's version is in the file's name.
 */
final class CheckLog {
    private static final int FORMAT_VERSION = 1;
    private static final int RECORD_BYTES = 32;

    private record Windows(long gpsH1, long gpsL1) {
        Windows(Coincidence pair) {
            this(pair.gpsH1(), pair.gpsL1());
        }
    }

    private final Optional<Path> stored;
    private final Map<Windows, LocalScores> known = new ConcurrentHashMap<>();
    private long length;

    /** The file's name, less its version, must cover all that the results depend on. Without one, they stay in memory. */
    CheckLog(Optional<Path> name) {
        stored = name.map(path -> Path.of(path + ".v" + FORMAT_VERSION));
        stored.filter(Files::exists).ifPresent(this::load);
    }

    private void load(Path file) {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            byte[] bytes = new byte[RECORD_BYTES];
            for (; in.readNBytes(bytes, 0, RECORD_BYTES) == RECORD_BYTES; length += RECORD_BYTES) {
                ByteBuffer record = ByteBuffer.wrap(bytes);
                if (Checksums.isIntact(record)) {
                    known.put(
                            new Windows(record.getLong(), record.getLong()),
                            new LocalScores(
                                    record.getFloat(), new SpecialistScores(record.getFloat(), record.getFloat())));
                }
            }
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }

    /** Each pair's result. Those that are not yet known are checked, a batch to a worker. */
    List<LocalScores> results(
            String stage,
            List<Coincidence> pairs,
            Workers workers,
            Function<List<Coincidence>, List<LocalScores>> check) {
        // In time order, neighbours share spectra and file chunks.
        List<Coincidence> fresh = pairs.stream()
                .filter(pair -> !known.containsKey(new Windows(pair)))
                .sorted(Comparator.comparingLong(Coincidence::gpsH1).thenComparingLong(Coincidence::gpsL1))
                .toList();
        workers.mapInGroups(stage, fresh, Batch.CAPACITY, group -> append(group, check.apply(group)));
        return pairs.stream()
                .map(pair -> Objects.requireNonNull(known.get(new Windows(pair))))
                .toList();
    }

    private synchronized List<LocalScores> append(List<Coincidence> pairs, List<LocalScores> results) {
        ByteBuffer records = ByteBuffer.allocate(RECORD_BYTES * pairs.size());
        for (int i = 0; i < pairs.size(); i++) {
            LocalScores result = results.get(i);
            known.put(new Windows(pairs.get(i)), result);
            records.putLong(pairs.get(i).gpsH1())
                    .putLong(pairs.get(i).gpsL1())
                    .putFloat(result.sigmaNet())
                    .putFloat(result.specialists().highMass())
                    .putFloat(result.specialists().lowMass());
            Checksums.append(records, i * RECORD_BYTES);
        }
        stored.ifPresent(file -> write(file, records.array()));
        return results;
    }

    private void write(Path file, byte[] records) {
        try {
            Files.createDirectories(file.resolveSibling(""));
            try (var out = new RandomAccessFile(file.toFile(), "rw")) {
                // Not at the file's end, where a failed write may have left part of a record.
                out.seek(length);
                out.write(records);
            }
        } catch (IOException e) {
            throw AtomicFiles.unwritable(file, e);
        }
        length += records.length;
    }
}
