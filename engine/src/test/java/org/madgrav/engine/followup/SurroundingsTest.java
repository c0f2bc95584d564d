package org.madgrav.engine.followup;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.Repair;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;

class SurroundingsTest {
    private static LoudTransient glitch(Detector detector, double gps, float snr) {
        return new LoudTransient(detector, gps, 48, 3, snr, snr * snr);
    }

    @Test
    void aGlitchIsListedOnceAndHidesNothingInTheOtherDetector() {
        LoudTransient loudest = glitch(Detector.H1, 100.4, 30);
        LoudTransient other = glitch(Detector.L1, 100.5, 8);
        LoudTransient later = glitch(Detector.H1, 102, 8);

        assertThat(LoudTransient.clustered(Stream.of(later, glitch(Detector.H1, 100.5, 12), other, loudest)))
                .containsExactly(loudest, other, later);
    }

    @Test
    void notesNameWhatIsNearAndTheRateLeavesOutTheEventAndUnsearchedTime() {
        StrainSource strain = StrainSource.of(List.of(new Segment(0, 5000)), (span, into) -> {});
        Observation data = new Observation(
                strain, strain, new Plan(strain.segments(), List.of(), List.of()), Optional.empty(), Optional.empty());
        List<LoudTransient> transients = List.of(
                glitch(Detector.H1, 100, 9),
                glitch(Detector.L1, 994.2, 25),
                glitch(Detector.H1, 1000, 12),
                glitch(Detector.L1, 1200, 9));
        List<Segment> windows = List.of(new Segment(0, 200), new Segment(900, 1004), new Segment(1104, 1300));
        List<Repair> repairs = List.of(new Repair(Detector.H1, Repair.Kind.HOLE, 997, 998));
        Coincidence pair = new Coincidence(Coincidence.ZERO_LAG, 1000, 1000, 0, 0, 0, 0, 0, 0, 0, 0, null);

        assertThat(new Surroundings(transients, windows, repairs, data, false).around(pair))
                .isEqualTo(new DataNotes(
                        0,
                        24,
                        List.of(
                                "L1 transient of SNR 25 at 48 Hz 5.8 s before",
                                "searched time ends 3.5 s after",
                                "H1 gate or gap 2.0 s before")));
        assertThat(new Surroundings(transients, windows, List.of(), data, true)
                        .around(pair)
                        .notes())
                .hasSize(1);
    }
}
