package org.madgrav.engine.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.settings.Settings;

class InjectionSourceTest {
    private static final Settings HIGHER = Settings.defaults().with("injections.higher-modes", true);

    @Test
    void higherModesChangeTheKeysOnlyWhenChosen() {
        String released = """
                injections.banks.low-mass = ""
                injections.banks.stellar = ""
                injections.banks.ultramassive = ""
                """;
        assertThat(InjectionSource.banks(Settings.defaults())).isEmpty();
        assertThat(InjectionSource.waveformSettings(Settings.defaults())).isEqualTo(released);
        assertThat(InjectionSource.banks(HIGHER)).containsOnlyKeys(Population.ULTRAMASSIVE);
        assertThat(InjectionSource.waveformSettings(HIGHER)).isNotEqualTo(released);
    }

    @Test
    void refusesHigherModesBesideABankOfTheSamePopulation() {
        assertThatThrownBy(() -> InjectionSource.banks(HIGHER.with("injections.banks.ultramassive", "bank.h5")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("injections.higher-modes", "injections.banks.ultramassive");
    }
}
