package org.madgrav.engine.tiles;

import java.util.Arrays;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.BandEnergy;
import org.madgrav.kernels.signal.OrderStatistics;
import org.madgrav.kernels.signal.RealFft;

/** The Q-transform of a window's central 2 s, in the plane that holds the largest normalised energy. Serves one thread. */
final class QTransform {
    /** Keeps a row of exact zeros from dividing by zero. The spectrum is scaled to at most 1. */
    private static final float LEAST_MEDIAN = 1e-25f;

    private final QTiling tiling;
    private final RealFft fft = new RealFft(QTiling.SAMPLES);
    private final BandEnergy bandEnergy;
    private final OrderStatistics order;
    private final double[] work = new double[QTiling.SAMPLES];

    /** Twice as long as the data fills, since the widest rows reach past the Nyquist frequency. */
    private final float[] spectrum = new float[2 * QTiling.SAMPLES];

    /** Indexed by plane, row and time. */
    private final float[][][] energies;

    private int chosen;

    QTransform(QTiling tiling, Kernels kernels) {
        this.tiling = tiling;
        bandEnergy = kernels.bandEnergy();
        order = kernels.orderStatistics();
        energies = Arrays.stream(tiling.planes)
                .map(plane -> Arrays.stream(plane.rows())
                        .map(row -> new float[row.time().samples()])
                        .toArray(float[][]::new))
                .toArray(float[][][]::new);
    }

    void compute(double[] whitened) {
        transformCentre(whitened);
        float peak = 0;
        chosen = 0;
        for (int p = 0; p < energies.length; p++) {
            QTiling.Row[] rows = tiling.planes[p].rows();
            for (int r = 0; r < rows.length; r++) {
                float[] energy = energies[p][r];
                bandEnergy.compute(spectrum, rows[r].firstBin(), rows[r].window(), energy);
                float max = order.max(energy, 0, energy.length);
                // A row can beat the peak only if its median is below max/peak, which is cheaper to count than to find.
                if (order.countBelow(energy, 0, energy.length, peak > 0 ? max / peak : max) >= energy.length / 2) {
                    float normalised = max / median(energy);
                    if (normalised > peak) {
                        peak = normalised;
                        chosen = p;
                    }
                }
            }
        }
    }

    private void transformCentre(double[] whitened) {
        System.arraycopy(whitened, (Window.SAMPLES - QTiling.SAMPLES) / 2, work, 0, QTiling.SAMPLES);
        fft.forward(work);
        double largest = Double.MIN_NORMAL;
        for (double value : work) {
            largest = Math.abs(value) > largest ? Math.abs(value) : largest;
        }
        double gain = 1 / largest;
        for (int i = 0; i < work.length; i++) {
            spectrum[i] = (float) (work[i] * gain);
        }
        spectrum[QTiling.SAMPLES] = spectrum[1];
        spectrum[1] = 0;
    }

    float median(float[] energy) {
        return Math.max(LEAST_MEDIAN, order.median(energy, 0, energy.length));
    }

    QTiling.Plane plane() {
        return tiling.planes[chosen];
    }

    /** A row of the chosen plane, not yet divided by its median. */
    float[] energy(int row) {
        return energies[chosen][row];
    }
}
