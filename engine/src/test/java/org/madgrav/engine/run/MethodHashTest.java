package org.madgrav.engine.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.live.CausalMethod;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.StrainSource;

/** Stored backgrounds, of runs and of nodes, are used again only while these hashes stay as they are. */
class MethodHashTest {
    private static String hash(Settings settings) {
        CausalMethod method = CausalMethod.open(settings);
        StrainSource strain = new Simulation(SimulationSettings.of(1, 4)).strain(Detector.H1);
        return method.hash(method.observing(strain, strain)).substring(0, 16);
    }

    @ParameterizedTest
    @CsvSource({
        "paper,auto,b3afffd3b5cfae86",
        "paper,1,b3afffd3b5cfae86",
        "coherent,1,dc76c024368c6fd7",
        "coherent,2,6c25267e25ebc170"
    })
    void theBundledModelsMethodsKeepTheirNames(String profile, String edition, String expected) {
        assertThat(hash(Settings.defaults().with("profile", profile).with("edition", edition)))
                .isEqualTo(expected);
    }

    @Test
    void onlyWhatTheCoherentProfileReadsChangesItsName() {
        Settings settings = Settings.defaults();
        assertThat(hash(settings.with("whitening.lines-h1-hz", List.of(50))
                        .with("tile.mismatch", 0.3)
                        .with("cuts.min-g-net", 0)))
                .isEqualTo(hash(settings));
        for (String key : List.of("whitening.highpass-hz", "coherent.min-seed-energy", "coherent.min-ln-lambda")) {
            assertThat(hash(settings.with(key, 21))).isNotEqualTo(hash(settings));
        }
    }
}
