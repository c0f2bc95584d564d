package org.madgrav.engine.testing;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.DatasetCreationOptions;
import io.jhdf.api.WritableDataset;
import io.jhdf.api.WritableGroup;
import io.jhdf.filter.Filter;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.strain.input.DetectorStrain;
import org.madgrav.engine.strain.input.StrainFiles;
import org.madgrav.engine.strain.input.StrainOptions;
import org.madgrav.engine.strain.input.StrainPair;

/** Small strain files. Samples are a {@code double[]} or a {@code float[]}. */
public final class StrainFixtures {
    public static final int GOOD_QUALITY = 127;
    public static final int NO_INJECTIONS = 31;

    private static final String[] QUALITY_BITS = {
        "DATA", "CBC_CAT1", "CBC_CAT2", "CBC_CAT3", "BURST_CAT1", "BURST_CAT2", "BURST_CAT3"
    };
    private static final String[] INJECTION_BITS = {
        "NO_CBC_HW_INJ", "NO_BURST_HW_INJ", "NO_DETCHAR_HW_INJ", "NO_CW_HW_INJ", "NO_STOCH_HW_INJ"
    };

    private StrainFixtures() {}

    /** White Gaussian noise about as strong as strain. */
    public static double[] noise(long seed, int count) {
        var random = new Random(seed);
        double[] samples = new double[count];
        Arrays.setAll(samples, i -> 1e-21 * random.nextGaussian());
        return samples;
    }

    public static int[] mask(int seconds, int value) {
        int[] mask = new int[seconds];
        Arrays.fill(mask, value);
        return mask;
    }

    public static double[] read(StrainSource source, long start, long end) {
        double[] samples = new double[(int) (end - start) * StrainSource.SAMPLE_RATE_HZ];
        source.read(new Segment(start, end), samples);
        return samples;
    }

    /** A GWOSC file whose flags are all good. */
    public static Path gwosc(Path file, String detector, long start, int rateHz, Object samples) {
        int seconds = Array.getLength(samples) / rateHz;
        return gwosc(file, detector, start, rateHz, samples, mask(seconds, GOOD_QUALITY), mask(seconds, NO_INJECTIONS));
    }

    public static Path gwosc(
            Path file, String detector, long start, int rateHz, Object samples, int[] quality, int[] injections) {
        try (WritableHdfFile hdf = HdfFile.write(file)) {
            var storage =
                    chunked(samples, 3000).filter(new Fletcher32()).deflate(1).build();
            WritableDataset strain = hdf.putGroup("strain").putDataset("Strain", samples, storage);
            strain.putAttribute("Xstart", start);
            strain.putAttribute("Xspacing", 1.0 / rateHz);
            WritableGroup meta = hdf.putGroup("meta");
            meta.putDataset("Detector", detector);
            meta.putDataset("GPSstart", start);
            meta.putDataset("Duration", (long) quality.length);
            WritableGroup flags = hdf.putGroup("quality");
            WritableGroup simple = flags.putGroup("simple");
            simple.putDataset("DQmask", quality);
            simple.putDataset("DQShortnames", QUALITY_BITS);
            WritableGroup injected = flags.putGroup("injections");
            injected.putDataset("Injmask", injections);
            injected.putDataset("InjShortnames", INJECTION_BITS);
        }
        return file;
    }

    /** A gwpy file of one channel, stored unfiltered. */
    public static Path gwpy(Path file, String channel, double start, double rateHz, Object samples) {
        return gwpy(file, channel, start, rateHz, samples, DatasetCreationOptions.DEFAULT);
    }

    public static Path gwpy(
            Path file, String channel, double start, double rateHz, Object samples, DatasetCreationOptions storage) {
        try (WritableHdfFile hdf = HdfFile.write(file)) {
            WritableDataset series = hdf.putDataset(channel, samples, storage);
            series.putAttribute("x0", start);
            series.putAttribute("dx", 1 / rateHz);
        }
        return file;
    }

    /** Adds a series as PyCBC and MLGWSC-1 store it. */
    public static void putPycbc(WritableGroup group, String name, double start, double rateHz, Object samples) {
        WritableDataset series = group.putDataset(
                name, samples, chunked(samples, 1024).shuffle().deflate(1).build());
        series.putAttribute("start_time", start);
        series.putAttribute("delta_t", 1 / rateHz);
    }

    private static DatasetCreationOptions.Builder chunked(Object samples, int values) {
        return DatasetCreationOptions.builder().chunkDimensions(Math.min(values, Array.getLength(samples)));
    }

    /** jhdf cannot write this checksum. */
    public static final class Fletcher32 implements Filter {
        @Override
        public int getId() {
            return 3;
        }

        @Override
        public String getName() {
            return "fletcher32";
        }

        @Override
        public byte[] encode(byte[] data, int[] parameters) {
            int sum = 0;
            int sumOfSums = 0;
            for (int i = 0; i < data.length; i += 2) {
                sum = (sum + ((data[i] & 0xff) << 8 | (i + 1 < data.length ? data[i + 1] & 0xff : 0))) % 65535;
                sumOfSums = (sumOfSums + sum) % 65535;
            }
            return ByteBuffer.allocate(data.length + 4)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(data)
                    .putInt(sumOfSums << 16 | sum)
                    .array();
        }

        @Override
        public byte[] decode(byte[] data, int[] parameters) {
            return Arrays.copyOf(data, data.length - 4);
        }
    }

    /** Opens strain with the default options. */
    public static DetectorStrain open(Detector detector, List<Path> paths) {
        return StrainFiles.open(detector, paths, StrainOptions.DEFAULT);
    }

    public static StrainPair openPair(List<Path> h1, List<Path> l1) {
        return StrainFiles.openPair(h1, StrainOptions.DEFAULT, l1, StrainOptions.DEFAULT);
    }
}
