package org.madgrav.kernels.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.kernels.Kernels;

class BankScanTest {
    private static final int BINS = 2100;
    private final SplittableRandom random = new SplittableRandom(1);

    private float[] gaussian(int count, double deviation) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) (deviation * random.nextGaussian());
        }
        return values;
    }

    /** Filters of equal power and like bands, so that they fill groups, and each is as likely as any to be the loudest. */
    private List<BandFilter> filters(int count, int samples) {
        return Stream.generate(() -> {
                    int bins = samples / 2 + random.nextInt(samples / 4);
                    return new BandFilter(
                            40 + random.nextInt(samples / 4), gaussian(2 * bins, 1 / Math.sqrt(bins)), samples);
                })
                .limit(count)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048})
    void theVectorScanFindsWhatTryingEveryFilterFinds(int samples) {
        List<BandFilter> filters = new ArrayList<>(filters(21, samples));
        filters.addAll(filters(1, 64));
        FilterBank bank = new FilterBank(filters);
        BankScan vector = Kernels.VECTOR.bankScan(bank);
        BankScan oneByOne = new BankScan(bank, Kernels.VECTOR.bandEnergy());
        BankScan plain = Kernels.PLAIN.bankScan(bank);
        for (int trial = 0; trial < 8; trial++) {
            float[] spectrum = gaussian(2 * BINS, 1);
            BankScan.Loudest found = vector.loudest(spectrum);
            assertThat(found).isEqualTo(oneByOne.loudest(spectrum));
            BankScan.Loudest defined = plain.loudest(spectrum);
            assertThat(found.filter()).isEqualTo(defined.filter());
            assertThat(found.sample()).isEqualTo(defined.sample());
            assertThat(found.energy() / defined.energy()).isCloseTo(1, within(1e-5f));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {64, 128})
    void aFilterPeaksAtItsOwnShapeAnywhereInTheMiddleHalfAndTheOthersAreNotTried(int samples) {
        List<BandFilter> filters = filters(16, samples);
        BankScan scan = Kernels.VECTOR.bankScan(new FilterBank(filters));
        for (int time = samples / 4; time < 3 * samples / 4; time++) {
            BandFilter filter = filters.get(time % 16);
            float[] spectrum = new float[2 * BINS];
            double power = 0;
            for (int k = 0; k < filter.bins(); k++) {
                double size = Math.hypot(filter.gains()[2 * k], filter.gains()[2 * k + 1]);
                double phase = -Math.atan2(filter.gains()[2 * k + 1], filter.gains()[2 * k])
                        - 2 * Math.PI * k * time / samples;
                spectrum[2 * (filter.firstBin() + k)] = (float) (size * Math.cos(phase));
                spectrum[2 * (filter.firstBin() + k) + 1] = (float) (size * Math.sin(phase));
                power += size * size;
            }
            BankScan.Loudest found = scan.loudest(spectrum);
            assertThat(found.filter()).isEqualTo(time % 16);
            assertThat(found.sample()).isEqualTo(time);
            assertThat((double) found.energy()).isCloseTo(power * power, within(1e-4));
            boolean[] outdone = new boolean[16];
            scan.markOutdone(spectrum, outdone);
            assertThat(outdone).containsOnlyOnce(false);
        }
    }

    @Test
    void silencePeaksInTheMiddleOfTheFirstFilter() {
        for (Kernels kernels : Kernels.values()) {
            assertThat(kernels.bankScan(new FilterBank(filters(16, 32))).loudest(new float[2 * BINS]))
                    .isEqualTo(new BankScan.Loudest(0, 16, 0));
        }
    }
}
