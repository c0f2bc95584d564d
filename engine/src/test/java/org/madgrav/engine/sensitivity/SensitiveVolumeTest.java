package org.madgrav.engine.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.madgrav.engine.sensitivity.ToyUniverse.COSMOLOGY;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SensitiveVolumeTest {
    @Test
    void equalsTheAnalyticValueForAHardSnrThreshold() {
        List<VolumeTime> bins = volumeTime(1, 60_000, Bins.of(20, 40, 60, 80, 100, 130, 160, 200, 260, 330, 400));
        for (VolumeTime bin : bins.subList(0, 7)) {
            double expected = 0.5 * ToyUniverse.volumeGpc3(bin.lowMass(), bin.highMass(), 11.3);
            assertThat(bin.gpc3Years()).isCloseTo(expected, within(3 * bin.errorGpc3Years()));
            assertThat(bin.errorGpc3Years()).isLessThan(0.04 * expected);
            assertThat(bin.isLowerBound()).isFalse();
            assertThat(bin.isMasked(300)).isFalse();
        }
        // Redshift carries these beyond the heaviest injection.
        for (VolumeTime bin : bins.subList(8, 10)) {
            assertThat(bin.isLowerBound()).isTrue();
            assertThat(bin.gpc3Years()).isLessThan(0.5 * ToyUniverse.volumeGpc3(bin.lowMass(), bin.highMass(), 11.3));
        }
    }

    @Test
    void smallCampaignsAreUnbiasedAndKnowTheirScatter() {
        double expected = 0.5 * ToyUniverse.volumeGpc3(40, 80, 11.3);
        List<VolumeTime> repeats = IntStream.range(0, 100)
                .mapToObj(seed -> volumeTime(seed, 1000, Bins.of(40, 80)).get(0))
                .toList();
        double mean =
                repeats.stream().mapToDouble(VolumeTime::gpc3Years).average().orElseThrow();
        double meanSquarePull = repeats.stream()
                .mapToDouble(bin -> Math.pow((bin.gpc3Years() - expected) / bin.errorGpc3Years(), 2))
                .average()
                .orElseThrow();
        assertThat(mean / expected).isCloseTo(1, within(0.03));
        assertThat(Math.sqrt(meanSquarePull)).isBetween(0.65, 1.2);
        assertThat(repeats).allMatch(bin -> bin.isMasked(300));
    }

    @Test
    void maskedBinsSayHowManyInjectionsTheyNeed() {
        List<VolumeTime> bins = DoubleStream.of(0, 60, 150, 400)
                .mapToObj(samples -> new VolumeTime(20, 40, 1, 0.1, samples, 1))
                .toList();
        assertThat(VolumeTime.advice(bins, 300, 4900)).get().asString().contains("about 12000,", "--injections 30000.");
        assertThat(VolumeTime.advice(bins, 50, 4900)).isEmpty();
    }

    @Test
    void noInjectionsGiveMaskedZeros() {
        assertThat(volumeTime(1, 0, Bins.of(40, 80))).containsExactly(new VolumeTime(40, 80, 0, 0, 0, 0));
    }

    private static List<VolumeTime> volumeTime(long seed, int injections, Bins masses) {
        Campaign campaign = Campaign.standard(seed);
        return new SensitiveVolume(campaign, ToyUniverse.outcomes(campaign, injections, snr -> snr > 11.3), COSMOLOGY)
                .volumeTime(masses, 1, 0.5);
    }
}
