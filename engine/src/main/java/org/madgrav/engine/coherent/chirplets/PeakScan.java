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
     * @param conjugate its conjugate spectrum as (real, imaginary) pairs, scaled so that energies have a mean of 2 in
     *     noise
     * @param ones a flat window with as many bins
     */
    record Row(int chirplet, int firstBin, float[] conjugate, float[] ones, int samples) {
        /** The longest time step, in sine-Gaussian durations τ. At worst it loses a tenth of the energy. */
        private static final double LONGEST_STEP = 1.3;

        static Row of(int index, Chirplet chirplet, CoherentSettings settings) {
            Range spanHz = chirplet.spanHz(settings.bandHz(), 3);
            int first = (int) Math.ceil(SECONDS * spanHz.low());
            int bins = (int) (SECONDS * spanHz.high()) - first + 1;
            double[] spectrum = chirplet.conjugateSpectrum(settings, 1.0 / SECONDS, first, bins);
            float[] conjugate = new float[spectrum.length];
            for (int i = 0; i < conjugate.length; i++) {
                conjugate[i] = (float) (spectrum[i] * Math.sqrt(2.0 / SAMPLES));
            }
            float[] ones = new float[bins];
            Arrays.fill(ones, 1);
            int wanted = Math.max(bins, (int) (SECONDS / (LONGEST_STEP * chirplet.sineGaussianSeconds())));
            return new Row(index, first, conjugate, ones, Math.min(SAMPLES, 2 * Integer.highestOneBit(wanted - 1)));
        }
    }

    private final List<Row> rows;
    private final BandEnergy bandEnergy;

    private final float[] product = new float[2 * SAMPLES];
    /** Element n is a work array of 2ⁿ energies. */
    private final float[][] energies = IntStream.rangeClosed(0, Integer.numberOfTrailingZeros(SAMPLES))
            .mapToObj(log -> new float[1 << log])
            .toArray(float[][]::new);

    PeakScan(ChirpletGrid grid, Kernels kernels) {
        rows = grid.coarseRows;
        bandEnergy = kernels.bandEnergy();
    }

    /** Takes the Fourier transform of 2 s of whitened strain, as (real, imaginary) pairs. */
    Peak loudest(float[] spectrum) {
        Row best = rows.get(0);
        float most = 0;
        for (Row row : rows) {
            multiply(spectrum, 2 * row.firstBin, row.conjugate);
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
        multiply(spectrum, 2 * best.firstBin, best.conjugate);
        float[] energy = energies[Integer.numberOfTrailingZeros(best.samples)];
        bandEnergy.compute(product, 0, best.ones, energy);
        int at = best.samples / 4;
        while (energy[at] < most) {
            at++;
        }
        return new Peak(best.chirplet, at * (SAMPLES / best.samples) - SAMPLES / 2, most);
    }

    private void multiply(float[] spectrum, int at, float[] conjugate) {
        for (int i = 0; i < conjugate.length; i += 2) {
            product[i] = spectrum[at + i] * conjugate[i] - spectrum[at + i + 1] * conjugate[i + 1];
            product[i + 1] = spectrum[at + i] * conjugate[i + 1] + spectrum[at + i + 1] * conjugate[i];
        }
    }
}
