package org.madgrav.engine.coherent.chirplets;

import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.SlidingProjection;

/** Seeks one detector's peak in the other's windows, to tell which pairs are worth a fit. Serves one thread. */
public final class PartnerSearch {
    private static final int STARTS = SlidingProjection.STARTS;
    private static final int BATCH = SlidingProjection.BATCH;
    private static final int STRIDE = 2 * Trace.CENTRE + 16;

    private final ChirpletGrid grid;
    private final CoherentSettings settings;
    private final double leastBesideRising;
    private final SlidingProjection projection;
    private final float[] series = new float[BATCH * STRIDE];
    private final float[][] projected = new float[BATCH][2 * STARTS];

    public PartnerSearch(ChirpletGrid grid, Kernels kernels) {
        this.grid = grid;
        settings = grid.settings;
        leastBesideRising = Math.min(
                settings.minPartnerEnergy(),
                settings.sweeps().map(CoherentSettings.Sweeps::minPartnerEnergy).orElse(Double.MAX_VALUE));
        projection = kernels.slidingProjection();
    }

    /** The energy that the other detector must have. */
    double leastBeside(Trace leading) {
        return leading.rising() ? leastBesideRising : settings.minPartnerEnergy();
    }

    boolean finds(Trace leading, Trace other) {
        if (leading.peakEnergy < settings.minPeakEnergy()) {
            return false;
        }
        put(leading, other, 0);
        project(leading, 1);
        return suffices(leading, projected[0]);
    }

    /** Tries the windows numbered below {@code count}, and reports those in which {@link #finds} would find the peak. */
    public void among(Trace leading, int count, IntFunction<Trace> others, IntConsumer found) {
        if (leading.peakEnergy < settings.minPeakEnergy()) {
            return;
        }
        for (int from = 0; from < count; from += BATCH) {
            int size = Math.min(BATCH, count - from);
            for (int i = 0; i < size; i++) {
                put(leading, others.apply(from + i), i);
            }
            project(leading, size);
            for (int i = 0; i < size; i++) {
                if (suffices(leading, projected[i])) {
                    found.accept(from + i);
                }
            }
        }
    }

    private void put(Trace leading, Trace other, int place) {
        ChirpletFilter filter = grid.filter(leading.peakChirplet);
        // Whole vectors are quicker to expand.
        int count = (filter.taps().length / 2 + STARTS + 15) & -16;
        other.copy(leading.peakSample - STARTS / 2 - filter.lead(), count, series, place * STRIDE);
    }

    private void project(Trace leading, int count) {
        projection.projectEach(
                series, STRIDE, count, grid.filter(leading.peakChirplet).taps(), projected);
    }

    /** Whether the peak's chirplet has enough energy within the largest delay of that peak. */
    private boolean suffices(Trace leading, float[] z) {
        // Energies are never negative, so their bits order as they do, and comparing those needs no branch.
        int most = 0;
        for (int s = STARTS / 2 - settings.maxDelaySamples(); s <= STARTS / 2 + settings.maxDelaySamples(); s++) {
            most = Math.max(most, Float.floatToRawIntBits(z[s] * z[s] + z[STARTS + s] * z[STARTS + s]));
        }
        float partner = Float.intBitsToFloat(most);
        return partner >= leastBeside(leading) && leading.peakEnergy + partner >= settings.minNetworkEnergy();
    }
}
