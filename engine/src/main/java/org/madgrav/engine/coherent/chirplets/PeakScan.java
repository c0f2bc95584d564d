package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.settings.Range;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.BandEnergy;

/** Finds a window's peak: the loudest chirplet of the coarse grid in its central second. Serves one thread. */
final class PeakScan {
    static final int SECONDS = 2;
    static final int SAMPLES = SECONDS * Trace.RATE_HZ;

    record Peak(int chirplet, int samplesFromCentre, float energy) {}

    /**
     * What is needed to compute one chirplet's energy at every time.
     *
     * @param real with {@code imaginary}, its conjugate spectrum a + ib as (a, a) and (−b, b) pairs, scaled so that energies
     *     have a mean of 2 in noise
     * @param ones a flat window with as many bins
     */
    record Row(int chirplet, int firstBin, float[] real, float[] imaginary, float[] ones, int samples) {
        /** The longest time step, in sine-Gaussian durations τ. At worst it loses a tenth of the energy. */
        private static final double LONGEST_STEP = 1.3;

        static Row of(int index, Chirplet chirplet, CoherentSettings settings) {
            return of(index, chirplet, (int) (SECONDS / (LONGEST_STEP * chirplet.sineGaussianSeconds())), settings);
        }

        static Row of(int index, Shape shape, int fewestSamples, CoherentSettings settings) {
            Range spanHz = shape.spanHz(settings.bandHz(), 3);
            int first = (int) Math.ceil(SECONDS * spanHz.low());
            int bins = (int) (SECONDS * spanHz.high()) - first + 1;
            double[] spectrum = shape.conjugateSpectrum(settings, 1.0 / SECONDS, first, bins);
            float[] real = new float[spectrum.length];
            float[] imaginary = new float[spectrum.length];
            for (int i = 0; i < spectrum.length; i++) {
                real[i] = (float) (spectrum[i & ~1] * Math.sqrt(2.0 / SAMPLES));
                imaginary[i] = (i % 2 == 0 ? -1 : 1) * (float) (spectrum[i | 1] * Math.sqrt(2.0 / SAMPLES));
            }
            float[] ones = new float[bins];
            Arrays.fill(ones, 1);
            int wanted = Math.max(bins, fewestSamples);
            return new Row(
                    index, first, real, imaginary, ones, Math.min(SAMPLES, 2 * Integer.highestOneBit(wanted - 1)));
        }
    }

    private final List<Row> rows;
    private final BandEnergy bandEnergy;

    private final float[] product = new float[2 * SAMPLES];

    /** The window's spectrum as (imaginary, real) pairs, and the part of it that a row needs. */
    private final float[] swapped = new float[SAMPLES];

    private final float[] swappedBand = new float[SAMPLES];
    /** Element n is a work array of 2ⁿ energies. */
    private final float[][] energies = IntStream.rangeClosed(0, Integer.numberOfTrailingZeros(SAMPLES))
            .mapToObj(log -> new float[1 << log])
            .toArray(float[][]::new);

    PeakScan(List<Row> rows, Kernels kernels) {
        this.rows = rows;
        bandEnergy = kernels.bandEnergy();
    }

    /** Takes the Fourier transform of 2 s of whitened strain, as (real, imaginary) pairs. */
    Peak loudest(float[] spectrum) {
        for (int i = 0; i < SAMPLES; i++) {
            swapped[i] = spectrum[i ^ 1];
        }
        Row best = rows.get(0);
        float most = 0;
        for (Row row : rows) {
            multiply(spectrum, row);
            float peak = bandEnergy.centralPeak(product, row.ones.length, row.samples);
            if (peak > most) {
                most = peak;
                best = row;
            }
        }
        if (most == 0) {
            return new Peak(best.chirplet, 0, 0);
        }
        // Only the loudest row's energies are written out, to find when its peak is.
        multiply(spectrum, best);
        float[] energy = energies[Integer.numberOfTrailingZeros(best.samples)];
        bandEnergy.compute(product, 0, best.ones, energy);
        int at = best.samples / 4;
        while (energy[at] < most) {
            at++;
        }
        return new Peak(best.chirplet, at * (SAMPLES / best.samples) - SAMPLES / 2, most);
    }

    /** A complex product, laid out so that every array has the same index, which the compiler needs to use vectors. */
    private void multiply(float[] spectrum, Row row) {
        System.arraycopy(spectrum, 2 * row.firstBin, product, 0, row.real.length);
        System.arraycopy(swapped, 2 * row.firstBin, swappedBand, 0, row.real.length);
        for (int i = 0; i < row.real.length; i++) {
            product[i] = product[i] * row.real[i] + swappedBand[i] * row.imaginary[i];
        }
    }
}
