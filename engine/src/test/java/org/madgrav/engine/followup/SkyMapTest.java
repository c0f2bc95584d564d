package org.madgrav.engine.followup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SkyMapTest {
    @Test
    void everyPixelHoldsItsOwnCentre() {
        for (int pixel = 0; pixel < Healpix.PIXELS; pixel++) {
            assertThat(Healpix.pixel(Healpix.rightAscension(pixel), Math.sin(Healpix.declination(pixel))))
                    .isEqualTo(pixel);
        }
    }

    /** The pixels are healpy's. */
    @ParameterizedTest
    @CsvSource({"0.3,1.5,61", "4,0.9,5436", "6.28,0.31,17024", "2.2,-0.05,25818", "0.83,-0.785,41863", "5.1,-1.4,48777"
    })
    void pixelsAreNumberedInRings(double rightAscension, double declination, int pixel) {
        assertThat(Healpix.pixel(rightAscension, Math.sin(declination))).isEqualTo(pixel);
    }

    @Test
    void aRegionTakesTheLikeliestPixelsFirst() {
        float[] probabilities = new float[Healpix.PIXELS];
        probabilities[7] = 0.25f;
        probabilities[30_000] = 0.7f;
        probabilities[100] = 0.05f;
        SkyMap map = new SkyMap(1e9, probabilities);

        assertThat(map.areaDeg2(0.5)).isCloseTo(0.839, within(1e-3));
        assertThat(map.areaDeg2(0.9)).isCloseTo(2 * 0.839, within(1e-3));
        assertThat(map.shareToReach(Healpix.rightAscension(7), Healpix.declination(7)))
                .isCloseTo(0.95, within(1e-6));
    }

    @Test
    void quantilesFollowTheWeights() {
        double[] weights = {1, 0, 3};

        assertThat(Quantiles.evenPicks(weights, 4)).containsExactly(0, 2, 2, 2);
        assertThat(Quantiles.ofBoxes(new double[] {0, 5, 10}, new double[] {1, 1, 3}, weights, 0.5))
                .isCloseTo(9, within(1e-4));
    }
}
