package org.madgrav.engine.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.testing.Shared;

class CosmologyTest {
    @Test
    void matchesAstropy() throws IOException {
        List<String> lines = Files.readAllLines(Shared.path("reference/waveforms/cosmology.csv"));
        assertThat(lines).hasSizeGreaterThan(10);
        Cosmology cosmology = ToyUniverse.COSMOLOGY;
        for (String line : lines.subList(1, lines.size())) {
            double[] row = Arrays.stream(line.split(","))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            assertThat(cosmology.luminosityDistance(row[0])).isCloseTo(row[1], withinPercentage(1e-6));
            assertThat(cosmology.redshift(row[1])).isCloseTo(row[0], withinPercentage(1e-6));

            assertThat(cosmology.dilatedVolume(row[0])).isCloseTo(row[3], withinPercentage(1e-6));
        }
    }

    @Test
    void matchesTheClosedFormOfAUniverseOfMatter() {
        Cosmology matter = new Cosmology(70, 1);
        for (double z : new double[] {1e-4, 0.3, 3, 300}) {
            double distance = 2 * 299_792.458 / 70 * (1 + z - Math.sqrt(1 + z));
            assertThat(matter.luminosityDistance(z)).isCloseTo(distance, withinPercentage(1e-7));
            assertThat(matter.redshift(distance)).isCloseTo(z, withinPercentage(1e-7));
        }
    }
}
