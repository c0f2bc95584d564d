package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.L;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.kernels.Aligned;

/**
 * Filters of equal N that share one FFT, each in a lane. They are padded with zeros to the same N bins, which shifts
 * each in frequency and so leaves its energies as they were.
 *
 * @param members each lane's place in the bank
 * @param gains a complex vector for each bin, in the bit-reversed order in which the FFT reads them
 */
record FilterGroup(int[] members, int firstBin, int samples, float[] gains) {
    /** The FFT begins with radix 4 and ends with radix 2 or 4. */
    private static final int FEWEST_SAMPLES = 8;

    /** Leaves out filters that would fill so few lanes that they are quicker one by one. */
    static List<FilterGroup> among(List<BandFilter> filters) {
        int[] order = IntStream.range(0, filters.size())
                .boxed()
                .sorted(Comparator.comparing(
                        filters::get,
                        Comparator.comparingInt(BandFilter::samples).thenComparingInt(BandFilter::firstBin)))
                .mapToInt(Integer::intValue)
                .toArray();
        List<FilterGroup> groups = new ArrayList<>();
        int from = 0;
        while (from < order.length) {
            BandFilter first = filters.get(order[from]);
            int to = from + 1;
            while (to < Math.min(order.length, from + L) && joins(filters.get(order[to]), first)) {
                to++;
            }
            if (to - from > L / 4 && first.samples() >= FEWEST_SAMPLES) {
                groups.add(of(filters, Arrays.copyOfRange(order, from, to)));
            }
            from = to;
        }
        return groups;
    }

    private static boolean joins(BandFilter filter, BandFilter first) {
        return filter.samples() == first.samples() && filter.endBin() <= first.firstBin() + first.samples();
    }

    private static FilterGroup of(List<BandFilter> filters, int[] members) {
        BandFilter first = filters.get(members[0]);
        float[] gains = new float[Aligned.FLOATS + first.samples() * LaneFft.COMPLEX];
        for (int lane = 0; lane < members.length; lane++) {
            BandFilter filter = filters.get(members[lane]);
            for (int k = 0; k < filter.bins(); k++) {
                int point = BandEnergy.reversed(filter.firstBin() - first.firstBin() + k, first.samples());
                gains[Aligned.FLOATS + point * LaneFft.COMPLEX + lane] = filter.gains()[2 * k];
                gains[Aligned.FLOATS + point * LaneFft.COMPLEX + L + lane] = filter.gains()[2 * k + 1];
            }
        }
        return new FilterGroup(members, first.firstBin(), first.samples(), gains);
    }
}
