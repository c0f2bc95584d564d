package org.madgrav.engine.conditioning;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.madgrav.engine.conditioning.SpectrumFormats.Stored;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.io.SetAside;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.strain.Detector;
import org.slf4j.LoggerFactory;

/** Noise spectra on disk. Whether a file holds an ASD or a PSD is told from the size of its values. */
public final class SpectrumFiles {
    /** The frequencies that the widest profile uses. */
    public static final Range FULL_BAND_HZ = new Range(20, 1291);
    /** With less than this, too little of a merger is left to search for. */
    private static final Range LEAST_BAND_HZ = new Range(50, 200);
    /** A spectrum that reaches this is continued as shot noise, whose ASD is proportional to frequency. */
    private static final double SHOT_NOISE_HZ = 1000;

    /** Frequencies that a spectrum leaves out get this many times its median ASD, so that whitening removes them. */
    private static final double SUPPRESSION = 1e4;

    private static final double EDGE_HZ = 0.01;
    /** The authors' floor of 1e-10 of the median PSD. */
    private static final double FLOOR_OF_MEDIAN_ASD = 1e-5;
    /** Detectors have an ASD near 1e-23 and a PSD near 1e-46, so the two cannot be confused. */
    private static final double SMALLEST_ASD = 1e-28;

    private static final double LARGEST_ASD = 1e-17;

    private SpectrumFiles() {}

    /** Reads a spectrum that must cover the full band, as one from which noise is simulated must. */
    public static Spectrum read(Path file, Detector detector) {
        Stored stored = new SpectrumFormats(file, detector, LoggerFactory.getLogger(SpectrumFiles.class)::warn).read();
        requireWithin(file, covered(file, stored), FULL_BAND_HZ);
        return spectrum(file, stored.frequenciesHz(), stored.values());
    }

    /**
     * Reads a spectrum that may start late or end early, or be zero or infinite towards its ends. The result is filled
     * out to the full band. It does not depend on {@code bandHz}, which only decides whether that deserves a warning.
     */
    public static Spectrum readForWhitening(Path file, Detector detector, Range bandHz, Consumer<String> warnings) {
        Stored stored = new SpectrumFormats(file, detector, warnings).read();
        Range covered = covered(file, stored);
        requireWithin(file, covered, LEAST_BAND_HZ);
        boolean startsLate = covered.low() > FULL_BAND_HZ.low();
        boolean endsEarly = covered.high() < FULL_BAND_HZ.high();
        if (!startsLate && !endsEarly) {
            return spectrum(file, stored.frequenciesHz(), stored.values());
        }
        int from = Arrays.binarySearch(stored.frequenciesHz(), covered.low());
        int to = Arrays.binarySearch(stored.frequenciesHz(), covered.high()) + 1;
        Spectrum spectrum = spectrum(
                file,
                Arrays.copyOfRange(stored.frequenciesHz(), from, to),
                Arrays.copyOfRange(stored.values(), from, to));
        double suppressed = SUPPRESSION * median(spectrum.asd());
        if (startsLate && covered.low() > bandHz.low()) {
            warnings.accept(file + ": the spectrum starts at " + Numbers.brief(covered.low()) + " Hz, so " + detector
                    + " is not searched below that, and heavy mergers are fainter");
        }
        if (endsEarly && covered.high() < bandHz.high()) {
            warnings.accept(file + ": the spectrum ends at " + Numbers.brief(covered.high())
                    + " Hz, while the profile uses up to " + Numbers.brief(bandHz.high()) + " Hz; "
                    + (covered.high() >= SHOT_NOISE_HZ
                            ? "it is continued as shot noise, and lines up there may hide mergers"
                            : detector + " is not searched above that, and mergers may be lost"));
        }
        spectrum = endsEarly ? extendedUpwards(spectrum, suppressed) : spectrum;
        return startsLate
                ? new Spectrum(
                        ArrayUtils.insert(0, spectrum.frequenciesHz(), covered.low() - EDGE_HZ),
                        ArrayUtils.insert(0, spectrum.asd(), suppressed))
                : spectrum;
    }

    private static Spectrum extendedUpwards(Spectrum spectrum, double suppressed) {
        double lastHz = spectrum.frequenciesHz()[spectrum.asd().length - 1];
        double nyquistHz = Window.RATE_HZ / 2.0;
        // The slope is measured below the last quarter, where an anti-aliasing filter may have lowered the spectrum.
        double slope = median(IntStream.range(50, 75)
                .mapToDouble(percent -> lastHz * percent / 100)
                .map(hz -> spectrum.asdAt(hz) / hz)
                .toArray());
        double[] added = lastHz >= SHOT_NOISE_HZ
                ? new double[] {slope * lastHz, slope * nyquistHz}
                : new double[] {suppressed, suppressed};
        return new Spectrum(
                ArrayUtils.addAll(spectrum.frequenciesHz(), lastHz + EDGE_HZ, nyquistHz),
                ArrayUtils.addAll(spectrum.asd(), added));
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

    private static Spectrum spectrum(Path file, double[] frequenciesHz, double[] values) {
        for (int k = 0; k < values.length; k++) {
            // Raised only to the floor, a zero would be amplified 100,000 times and fill every tile.
            if (isUsedInBand(frequenciesHz, k) && !isUsable(values[k])) {
                String value = values[k] == 0 ? "zero" : Double.toString(values[k]);
                throw new BadInputException(
                        file,
                        "the spectrum is " + value + " at " + frequenciesHz[k] + " Hz, inside the band of the search");
            }
        }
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

    /** The frequencies of the first and last usable values. */
    private static Range covered(Path file, Stored stored) {
        double[] frequenciesHz = stored.frequenciesHz();
        double[] values = stored.values();
        if (frequenciesHz.length != values.length || values.length < 2) {
            throw new BadInputException(file, "is not a spectrum: it needs two or more pairs of frequency and value");
        }
        for (int k = 0; k < frequenciesHz.length; k++) {
            double hz = frequenciesHz[k];
            if (!Double.isFinite(hz) || hz < 0 || (k > 0 && hz <= frequenciesHz[k - 1])) {
                throw new BadInputException(
                        file, "frequencies must rise from 0 or above, but row " + (k + 1) + " has " + hz);
            }
        }
        int[] usable = IntStream.range(0, values.length)
                .filter(k -> isUsable(values[k]))
                .toArray();
        if (usable.length == 0) {
            throw new BadInputException(file, "every value of the spectrum is NaN, infinite, zero or negative");
        }
        return new Range(frequenciesHz[usable[0]], frequenciesHz[usable[usable.length - 1]]);
    }

    private static void requireWithin(Path file, Range covered, Range needed) {
        if (covered.low() > needed.low() || covered.high() < needed.high()) {
            throw new BadInputException(
                    file,
                    "covers " + covered.low() + " to " + covered.high() + " Hz, but must cover at least "
                            + Numbers.brief(needed.low()) + " to " + Numbers.brief(needed.high()) + " Hz");
        }
    }

    private static boolean isUsable(double value) {
        return value > 0 && Double.isFinite(value);
    }

    /** Whether interpolation inside the band uses row k. */
    private static boolean isUsedInBand(double[] frequenciesHz, int k) {
        return frequenciesHz[Math.min(k + 1, frequenciesHz.length - 1)] > FULL_BAND_HZ.low()
                && frequenciesHz[Math.max(k - 1, 0)] < FULL_BAND_HZ.high();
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
