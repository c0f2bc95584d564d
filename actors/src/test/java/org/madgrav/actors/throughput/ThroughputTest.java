package org.madgrav.actors.throughput;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.madgrav.actors.pipeline.StageTimings;

class ThroughputTest {
    @Test
    void ratesFollowFromPairsAndSeconds() {
        Throughput result = onFourThreadsForTenSeconds(List.of(), stage("tiling", 6), stage("networks", 30));
        assertThat(result.windowsPerSecond()).isEqualTo(200);
        assertThat(result.timesRealTime()).isEqualTo(100);
        assertThat(result.paperHours()).isCloseTo(106.296, within(1e-9));
        assertThat(result.stages()).extracting(Throughput.Load::busy).containsExactly(0.15, 0.75);
        assertThat(result.bottleneck()).isEqualTo("networks");
    }

    @Test
    void theGpusAreTheBottleneckOnlyIfBusierThanTheThreadsThatFeedThem() {
        List<String> gpus = List.of("cuda:0");
        assertThat(onFourThreadsForTenSeconds(gpus, stage("tiling", 12), stage("networks", 28), stage("cuda:0", 9))
                        .bottleneck())
                .isEqualTo("networks on the GPUs");
        assertThat(onFourThreadsForTenSeconds(gpus, stage("tiling", 24), stage("whitening", 15), stage("cuda:0", 9))
                        .bottleneck())
                .isEqualTo("tiling");
    }

    private static Throughput onFourThreadsForTenSeconds(List<String> gpus, StageTimings.Stage... stages) {
        return Throughput.of("any", 4, 8, 1000, 10, List.of(stages), gpus);
    }

    private static StageTimings.Stage stage(String name, double busySeconds) {
        return new StageTimings.Stage(name, 1, busySeconds, 1, 1, 1);
    }
}
