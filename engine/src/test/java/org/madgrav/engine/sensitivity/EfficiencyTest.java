package org.madgrav.engine.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.sensitivity.CatalogueCheck.Event;

class EfficiencyTest {
    private static final Campaign CAMPAIGN = Campaign.standard(4);
    private static final EfficiencyTable TABLE = new EfficiencyTable(
            CAMPAIGN,
            ToyUniverse.outcomes(CAMPAIGN, 13_000, snr -> snr > 15),
            1,
            Bins.of(20, 100, 500, 900),
            ToyUniverse.COSMOLOGY);

    @Test
    void aCampaignGivesEveryPopulationEveryLevel() {
        Campaign exact = new Campaign(1, Population.MERGERS, Campaign.PAPER_SNR_LEVELS, false);
        assertThat(LongStream.range(5, 44)
                        .mapToObj(k -> exact.population(k) + " " + exact.networkSnr(k))
                        .collect(Collectors.toSet()))
                .hasSize(39);
        for (int k = 0; k < 100; k++) {
            assertThat(CAMPAIGN.snrCells().indexOf(CAMPAIGN.networkSnr(k))).isEqualTo(k % 13);
            assertThat(exact.snrCells().indexOf(exact.networkSnr(k))).isEqualTo(k % 13);
        }
    }

    @Test
    void countsByLevelAndMass() {
        assertThat(TABLE.atLevel(5)).contains(new Efficiency(0, 1000));
        assertThat(TABLE.atLevel(7)).contains(new Efficiency(1000, 1000));
        double above = Math.log(20.0 / 15) / Math.log(20.0 / 12);
        assertThat(TABLE.atLevel(6).orElseThrow().fraction()).isCloseTo(above, within(0.05));
        assertThat(TABLE.at(0, 7).orElseThrow().fraction()).isEqualTo(1);
        assertThat(TABLE.at(2, 7)).isEmpty();
    }

    @Test
    void errorsAreBinomialAndNeverVanish() {
        assertThat(new Efficiency(300, 1000).error()).isCloseTo(Math.sqrt(0.3 * 0.7 / 1000), within(1e-4));
        assertThat(new Efficiency(0, 9).low()).isZero();
        assertThat(new Efficiency(0, 9).high()).isCloseTo(0.1, within(1e-12));
        assertThat(new Efficiency(9, 9).low()).isCloseTo(0.9, within(1e-12));
    }

    @Test
    void predictsACatalogueFromEachEventsOwnCell() {
        List<Event> events = List.of(
                new Event(60, 9, false),
                new Event(60, 30, true),
                new Event(50, 14, true),
                new Event(70, 16, false),
                new Event(3, 30, true),
                new Event(700, 30, true));
        double p = TABLE.at(0, 6).orElseThrow().fraction();
        CatalogueCheck check = CatalogueCheck.of(TABLE, events, 40);
        assertThat(check.comparable()).isEqualTo(4);
        assertThat(check.found()).isEqualTo(2);
        assertThat(check.predicted()).isCloseTo(1 + 2 * p, within(1e-12));
        assertThat(check.scatter()).isCloseTo(Math.sqrt(2 * p * (1 - p)), within(1e-12));
        assertThat(CatalogueCheck.of(TABLE, events, 5000).comparable()).isZero();
    }
}
