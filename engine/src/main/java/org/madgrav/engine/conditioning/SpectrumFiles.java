package org.madgrav.engine.conditioning;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Npz;
import org.madgrav.engine.io.SetAside;
import org.madgrav.engine.io.TextTable;
import org.madgrav.engine.io.ZipArchive;

/** Noise spectra on disk: the authors' .npz of {@code freq} and {@code psd}, and two-column text. */
public final class SpectrumFiles {
    private static final int BAND_LOW_HZ = 20;
    private static final int BAND_HIGH_HZ = 1291;
    private static final int MAX_ROWS = 1 << 22;
    /** The authors' floor of 1e-10 of the median PSD. */
    private static final double FLOOR_OF_MEDIAN_ASD = 1e-5;
    /** Detectors have an ASD near 1e-23 and a PSD near 1e-46, so the two cannot be confused. */
    private static final double SMALLEST_ASD = 1e-28;

    private static final double LARGEST_ASD = 1e-17;

    private SpectrumFiles() {}

    /** Reads an ASD or a PSD, whichever the values' magnitude shows it to be. */
    public static Spectrum read(Path file) {
        if (!ZipArchive.isZip(InputFiles.head(file))) {
            return readText(file);
        }
        try (Npz npz = Npz.open(file)) {
            return spectrum(file, column(file, npz, "freq"), column(file, npz, "psd"));
        }
    }

    /** Writes the ASD with every digit, so that a spectrum above the floor reads back exactly. */
    public static void write(Path file, Spectrum spectrum) {
        SetAside.write(file, render(spectrum));
    }

    /** What {@link #write} writes. */
    public static byte[] render(Spectrum spectrum) {
        var text = new StringBuilder("# madgrav spectrum, format 1\n# frequency_hz asd_per_root_hz\n");
        for (int k = 0; k < spectrum.asd().length; k++) {
            text.append(spectrum.frequenciesHz()[k] + " " + spectrum.asd()[k] + "\n");
        }
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }

    private static double[] column(Path file, Npz npz, String name) {
        int[] shape = npz.shape(name);
        if (shape.length != 1 || shape[0] > MAX_ROWS) {
            throw new BadInputException(file, "'" + name + "' should be one list of at most " + MAX_ROWS + " values");
        }
        return npz.values(name);
    }

    private static Spectrum readText(Path file) {
        DoubleStream.Builder frequenciesHz = DoubleStream.builder();
        DoubleStream.Builder values = DoubleStream.builder();
        try (var table = new TextTable(file)) {
            for (int rows = 0; table.next(); rows++) {
                if (rows == MAX_ROWS) {
                    throw table.refusal("more rows than the limit of " + MAX_ROWS);
                }
                table.requireColumns(2, "a frequency and an ASD or PSD");
                frequenciesHz.add(table.number(0));
                values.add(table.number(1));
            }
        }
        return spectrum(file, frequenciesHz.build().toArray(), values.build().toArray());
    }

    private static Spectrum spectrum(Path file, double[] frequenciesHz, double[] values) {
        if (frequenciesHz.length != values.length || values.length < 2) {
            throw new BadInputException(file, "is not a spectrum: it needs two or more pairs of frequency and value");
        }
        requireBand(file, frequenciesHz, values);
        double[] inBand = IntStream.range(0, values.length)
                .filter(k -> isUsedInBand(frequenciesHz, k))
                .mapToDouble(k -> values[k])
                .toArray();
        double level = median(inBand);
        boolean isPsd = isAsd(Math.sqrt(level));
        if (!isPsd && !isAsd(level)) {
            throw new BadInputException(
                    file,
                    "its values, about " + level + ", are neither a strain ASD (near 1e-23) nor a PSD (near 1e-46)");
        }
        int[] rows = IntStream.range(0, values.length)
                .filter(k -> Double.isFinite(values[k]))
                .toArray();
        double[] asd = Arrays.stream(rows)
                .mapToDouble(k -> isPsd ? Math.sqrt(Math.max(0, values[k])) : values[k])
                .toArray();
        double floor = FLOOR_OF_MEDIAN_ASD
                * median(Arrays.stream(asd).filter(v -> v > 0).toArray());
        Arrays.setAll(asd, k -> Math.max(asd[k], floor));
        return new Spectrum(
                Arrays.stream(rows).mapToDouble(k -> frequenciesHz[k]).toArray(), asd);
    }

    private static void requireBand(Path file, double[] frequenciesHz, double[] values) {
        for (int k = 0; k < frequenciesHz.length; k++) {
            double hz = frequenciesHz[k];
            if (!Double.isFinite(hz) || hz < 0 || (k > 0 && hz <= frequenciesHz[k - 1])) {
                throw new BadInputException(
                        file, "frequencies must rise from 0 or above, but row " + (k + 1) + " has " + hz);
            }
        }
        if (Arrays.stream(values).allMatch(Double::isNaN)) {
            throw new BadInputException(file, "every value of the spectrum is NaN");
        }
        String band = "the search needs " + BAND_LOW_HZ + " to " + BAND_HIGH_HZ + " Hz";
        double lastHz = frequenciesHz[frequenciesHz.length - 1];
        if (frequenciesHz[0] > BAND_LOW_HZ || lastHz < BAND_HIGH_HZ) {
            throw new BadInputException(file, "covers " + frequenciesHz[0] + " to " + lastHz + " Hz; " + band);
        }
        for (int k = 0; k < values.length; k++) {
            // Raised only to the floor, a zero would be amplified 100,000 times and fill every tile.
            if (isUsedInBand(frequenciesHz, k) && !(values[k] > 0 && Double.isFinite(values[k]))) {
                String value = values[k] == 0 ? "zero" : Double.toString(values[k]);
                throw new BadInputException(
                        file, "the spectrum is " + value + " at " + frequenciesHz[k] + " Hz; " + band);
            }
        }
    }

    /** Whether interpolation inside the band uses row k. */
    private static boolean isUsedInBand(double[] frequenciesHz, int k) {
        return frequenciesHz[Math.min(k + 1, frequenciesHz.length - 1)] > BAND_LOW_HZ
                && frequenciesHz[Math.max(k - 1, 0)] < BAND_HIGH_HZ;
    }

    private static boolean isAsd(double level) {
        return level >= SMALLEST_ASD && level <= LARGEST_ASD;
    }

    private static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
