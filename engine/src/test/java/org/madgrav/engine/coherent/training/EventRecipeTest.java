package org.madgrav.engine.coherent.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.settings.Range;

class EventRecipeTest {
    @Test
    void isHashedAsTheFirstReleaseHashedIt() {
        EventRecipe recipe = new EventRecipe(
                7,
                0.5,
                List.of(Population.LOW_MASS, Population.SINE_GAUSSIAN),
                List.of(3.0, 1.0),
                false,
                new Range(6, 100),
                2,
                30,
                4,
                0);
        String released = "EventRecipe[seed=7, signalsPerWindow=0.5, populations=[LOW_MASS, SINE_GAUSSIAN],"
                + " shares=[3.0, 1.0], snr=Range[low=6.0, high=100.0], snrSlope=2.0, loneBurstsPerHour=30.0,"
                + " loneMergersPerHour=4.0]";
        assertThat(new Digest().add(recipe).key())
                .isEqualTo(new Digest().add(released).key());
    }
}
