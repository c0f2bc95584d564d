package org.madgrav.engine.injections;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Npz;
import org.madgrav.engine.io.TextFiles;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.waveforms.Antenna;
import org.madgrav.engine.waveforms.FrequencySeries;
import org.madgrav.engine.waveforms.SkyDirection;
import org.madgrav.engine.work.RecentCache;

/**
 * The MADGRAV authors' banks: .npz files of 2 s crops for H1 and L1, each beside a CSV of its sources. The crops are
 * untapered and centred on their own peaks, so they are faded here and the delay between the sites is put back.
 */
final class ProjectedBank extends FileBank {
    private static final int CROP = 2 * StrainSource.SAMPLE_RATE_HZ;

    /** A bank can be gigabytes, so this many consecutive injections draw from the same file. */
    private static final int DRAWS_PER_FILE = 256;

    private static final int FILES_IN_MEMORY = 2;
    private static final double AUTHORS_GPS = 1_126_259_462;

    private record Source(Merger merger, Optional<Double> lagSeconds) {}

    private record Shard(Path file, List<Source> sources) {}

    private record Crops(float[] h1, float[] l1) {}

    private final List<Shard> shards;
    private final RecentCache<Path, Crops> loaded = new RecentCache<>(FILES_IN_MEMORY);

    ProjectedBank(Path path) {
        super(path);
        shards = archives(path).stream().map(ProjectedBank::shard).toList();
        if (shards.isEmpty()) {
            throw new BadInputException(path, "not a waveform bank: it holds no signals_*.npz");
        }
    }

    @Override
    public List<Path> files() {
        return shards.stream()
                .flatMap(shard -> Stream.of(shard.file(), tableOf(shard.file())))
                .toList();
    }

    @Override
    int size() {
        return shards.stream().mapToInt(shard -> shard.sources().size()).sum();
    }

    @Override
    Signal draw(long seed, long index, Draws draws) {
        Shard shard = shardHolding(new Draws(seed, "bank file", index / DRAWS_PER_FILE).below(size()));
        int row = draws.below(shard.sources().size());
        Source source = shard.sources().get(row);
        Crops crops = crops(shard.file());
        double lag = source.lagSeconds().orElseGet(() -> Antenna.livingstonLagSeconds(Signals.isotropic(draws)));
        return new Signal(
                "bank",
                peakingAt(0, crops.h1(), row, source.merger()),
                peakingAt(lag, crops.l1(), row, source.merger()),
                lag,
                Optional.empty(),
                Optional.of(source.merger()),
                Map.of());
    }

    private Shard shardHolding(int entry) {
        int shard = 0;
        for (int left = entry; left >= shards.get(shard).sources().size(); shard++) {
            left -= shards.get(shard).sources().size();
        }
        return shards.get(shard);
    }

    private static Transient peakingAt(double seconds, float[] crops, int row, Merger merger) {
        double[] samples = new double[2 * CROP];
        for (int i = 0; i < CROP; i++) {
            double fade = Transient.edgeGain(i, CROP);
            samples[Math.floorMod(i - CROP / 2, samples.length)] = fade * crops[row * CROP + i];
        }
        FrequencySeries series = FrequencySeries.ofSamples(samples);
        // The largest sample lies anywhere in a half cycle, but the envelope peaks together in both detectors.
        double peak = Chirps.peakSeconds(Chirps.lastSecond(series, merger));
        return new Transient(series.delayed(seconds - peak), 2);
    }

    /** The lock keeps several threads from each reading the same large file. */
    private synchronized Crops crops(Path file) {
        return loaded.get(file, absent -> {
            try (Npz npz = Npz.open(file)) {
                return new Crops(floats(file, npz, "H1"), floats(file, npz, "L1"));
            }
        });
    }

    private static float[] floats(Path file, Npz npz, String name) {
        double[] values = npz.values(name);
        float[] floats = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            floats[i] = (float) values[i];
            if (!Float.isFinite(floats[i])) {
                throw new BadInputException(file, name + " holds a value that is not finite");
            }
        }
        return floats;
    }

    private static List<Path> archives(Path path) {
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        try (Stream<Path> files = Files.list(path)) {
            return files.filter(file -> String.valueOf(file.getFileName()).matches("signals_.*\\.npz"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw InputFiles.unreadable(path, e);
        }
    }

    private static Path tableOf(Path archive) {
        return archive.resolveSibling(String.valueOf(archive.getFileName()).replaceFirst("\\.npz$", "") + ".csv");
    }

    private static Shard shard(Path file) {
        Path table = tableOf(file);
        List<Source> sources = sources(table);
        try (Npz npz = Npz.open(file)) {
            for (String name : List.of("H1", "L1")) {
                int[] shape = npz.shape(name);
                if (shape.length != 2 || shape[0] != sources.size() || shape[1] != CROP) {
                    throw new BadInputException(
                            file,
                            name + " should have " + CROP + " samples for each of its CSV's " + sources.size()
                                    + " rows");
                }
            }
        }
        return new Shard(file, sources);
    }

    private static List<Source> sources(Path table) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setHeader()
                .setAllowMissingColumnNames(true)
                .get();
        try (CSVParser parser = CSVParser.parse(TextFiles.readString(table), format)) {
            List<Source> sources =
                    parser.stream().map(row -> source(table, row)).toList();
            if (sources.isEmpty()) {
                throw new BadInputException(table, "lists no source");
            }
            return sources;
        } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
            throw new BadInputException(table, "is not a CSV table with a header", e);
        }
    }

    private static Source source(Path table, CSVRecord row) {
        double massA = number(table, row, "mass1");
        double massB = number(table, row, "mass2");
        Merger merger = new Merger(Math.max(massA, massB), Math.min(massA, massB), number(table, row, "distance_mpc"));
        if (merger.mass2() <= 0 || merger.distanceMpc() <= 0) {
            throw new BadInputException(
                    table, "row " + row.getRecordNumber() + ": masses and distance must be positive");
        }
        if (!row.isMapped("ra_rad") || !row.isMapped("dec_rad")) {
            return new Source(merger, Optional.empty());
        }
        double gps = row.isMapped("reference_time_gps") ? number(table, row, "reference_time_gps") : AUTHORS_GPS;
        SkyDirection sky = SkyDirection.equatorial(number(table, row, "ra_rad"), number(table, row, "dec_rad"), 0, gps);
        return new Source(merger, Optional.of(Antenna.livingstonLagSeconds(sky)));
    }

    private static double number(Path table, CSVRecord row, String column) {
        String cause = "row " + row.getRecordNumber() + " has no number under " + column;
        try {
            double value = Double.parseDouble(row.get(column));
            if (Double.isFinite(value)) {
                return value;
            }
        } catch (IllegalArgumentException e) {
            throw new BadInputException(table, cause, e);
        }
        throw new BadInputException(table, cause);
    }
}
