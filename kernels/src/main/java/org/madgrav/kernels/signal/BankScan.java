package org.madgrav.kernels.signal;

import java.util.List;
import java.util.stream.IntStream;

/** Finds the largest energy that any filter of a bank has in the middle half of its times. Serves one thread. */
public sealed class BankScan permits VectorBankScan {
    /** A filter's place in the bank, and the time of its peak among its own N. Silence peaks in the middle of the first. */
    public record Loudest(int filter, int sample, float energy) {}

    private final List<BandFilter> filters;
    private final BandEnergy bandEnergy;
    private final float[] product = new float[2 * BandEnergy.MAX_SAMPLES];
    private final boolean[] outdone;

    /** Element n is a work array of 2ⁿ energies. */
    private final float[][] energies = IntStream.rangeClosed(0, Integer.numberOfTrailingZeros(BandEnergy.MAX_SAMPLES))
            .mapToObj(log -> new float[1 << log])
            .toArray(float[][]::new);

    public BankScan(FilterBank bank, BandEnergy bandEnergy) {
        filters = bank.filters;
        this.bandEnergy = bandEnergy;
        outdone = new boolean[filters.size()];
    }

    /** Takes (real, imaginary) pairs. Of equal peaks, the first filter's earliest counts. The bank must not be empty. */
    public final Loudest loudest(float[] spectrum) {
        markOutdone(spectrum, outdone);
        int best = 0;
        float most = 0;
        for (int i = 0; i < outdone.length; i++) {
            if (!outdone[i]) {
                BandFilter filter = filters.get(i);
                multiply(spectrum, filter);
                float peak = bandEnergy.centralPeak(product, filter.bins(), filter.samples());
                if (peak > most) {
                    most = peak;
                    best = i;
                }
            }
        }
        BandFilter filter = filters.get(best);
        return new Loudest(best, most == 0 ? filter.samples() / 2 : timeOf(most, spectrum, filter), most);
    }

    /** A quicker scan marks the filters that cannot be the loudest. This one tries them all. */
    void markOutdone(float[] spectrum, boolean[] marks) {}

    private int timeOf(float peak, float[] spectrum, BandFilter filter) {
        multiply(spectrum, filter);
        float[] energy = energies[Integer.numberOfTrailingZeros(filter.samples())];
        bandEnergy.computeFlat(product, filter.bins(), energy);
        int at = filter.samples() / 4;
        while (energy[at] < peak) {
            at++;
        }
        return at;
    }

    private void multiply(float[] spectrum, BandFilter filter) {
        float[] gains = filter.gains();
        int first = 2 * filter.firstBin();
        for (int i = 0; i < gains.length; i += 2) {
            float re = spectrum[first + i];
            float im = spectrum[first + i + 1];
            product[i] = re * gains[i] - im * gains[i + 1];
            product[i + 1] = im * gains[i] + re * gains[i + 1];
        }
    }
}
