package org.madgrav.engine.coherent.chirplets;

import java.util.List;
import org.madgrav.engine.settings.Range;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.BandFilter;
import org.madgrav.kernels.signal.BankScan;
import org.madgrav.kernels.signal.FilterBank;

/** Finds a window's peak: the loudest chirplet of the coarse grid in its central second. Serves one thread. */
final class PeakScan {
    static final int SECONDS = 2;
    static final int SAMPLES = SECONDS * Trace.RATE_HZ;

    record Peak(int chirplet, int samplesFromCentre, float energy) {}

    /** A chirplet's conjugate spectrum, scaled so that its energies have a mean of 2 in noise. */
    record Row(int chirplet, BandFilter filter) {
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
            float[] gains = new float[spectrum.length];
            for (int i = 0; i < spectrum.length; i++) {
                gains[i] = (float) (spectrum[i] * Math.sqrt(2.0 / SAMPLES));
            }
            int wanted = Math.max(bins, fewestSamples);
            return new Row(
                    index, new BandFilter(first, gains, Math.min(SAMPLES, 2 * Integer.highestOneBit(wanted - 1))));
        }
    }

    /** The rows that one scan covers. Shared between threads. */
    record Rows(List<Row> rows, FilterBank bank) {
        static Rows of(List<Row> rows) {
            return new Rows(
                    List.copyOf(rows),
                    new FilterBank(rows.stream().map(Row::filter).toList()));
        }

        boolean isEmpty() {
            return rows.isEmpty();
        }
    }

    private final List<Row> rows;
    private final BankScan scan;

    PeakScan(Rows rows, Kernels kernels) {
        this.rows = rows.rows;
        scan = kernels.bankScan(rows.bank);
    }

    /** Takes the Fourier transform of 2 s of whitened strain, as (real, imaginary) pairs. */
    Peak loudest(float[] spectrum) {
        BankScan.Loudest loudest = scan.loudest(spectrum);
        Row row = rows.get(loudest.filter());
        return new Peak(
                row.chirplet, loudest.sample() * (SAMPLES / row.filter.samples()) - SAMPLES / 2, loudest.energy());
    }
}
