package org.madgrav.engine.gwosc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.madgrav.engine.testing.Refusals.assertRefused;
import static org.madgrav.engine.testing.Refusals.assertSurvivesMutation;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.testing.Shared;

class CatalogTest {
    private static final String CSV = """
            name,gps,version,catalog,mass_1_source,network_matched_filter_snr
            GW000001,1000.4,1,GWTC-2,30.5,
            GW000001_010101,1000.5,2,GWTC-3-confident,31.5,12
            GW000001_010101,1000.5,3,IAS-O3a,40,9
            GW000002_010101,2000,1,GWTC-3-marginal,,
            GW000002_020202,2003,1,GWTC-3-confident,,
            """;
    private static final String JSON = """
            {"results": [{"name": "GW000001_010101", "gps": 1000.5, "version": 2, "catalog": "GWTC-3-confident",
              "default_parameters": [{"name": "mass_1_source", "best": 31.5}, {"name": "far", "best": null},
                                     {"name": "network_matched_filter_snr", "best": 12}]}]}
            """;
    private static final CatalogEvent FIRST =
            new CatalogEvent("GW000001_010101", 2, "GWTC-3-confident", 1000.5, 31.5, null, 12.0, null, null, null);

    @TempDir
    Path folder;

    private Catalog read(String text) throws IOException {
        return Catalog.read(Files.writeString(folder.resolve("events"), text));
    }

    @Test
    void theNewestGwtcEntrySpeaksForAnEventUnderAnyOfItsNames() throws IOException {
        for (String text : List.of(CSV, "Events\r\n" + CSV.replace(',', ';').replace('.', ','), JSON)) {
            assertThat(read(text).named("GW000001")).isEqualTo(FIRST);
        }
        assertThat(read(CSV).events()).extracting(CatalogEvent::confident).containsExactly(true, false, true);
    }

    @Test
    void matchesTheNearestEventInTime() throws IOException {
        assertThat(read(CSV).near(2002, 2).orElseThrow().name()).isEqualTo("GW000002_020202");
        assertThat(read(CSV).near(1003, 2)).isEmpty();
    }

    @Test
    void refusesUnknownNamesAndBrokenLists() {
        assertRefused(() -> read(CSV).named("GW000002"), "GW000002_010101 or GW000002_020202");
        assertRefused(() -> read(CSV).named("GW9"), "no such event");
        assertRefused(() -> read(CSV.replace("GW000001,", "=1+1,")), "not an event's name");
        assertRefused(() -> read(JSON.replace("{\"results", "{\"num_pages\": 2, \"results")), "one page");
        assertRefused(() -> read("1 2\n"), "lists no events");
    }

    @Test
    void damagedListsAreRefusedCleanly() throws IOException {
        for (String text : List.of(CSV, JSON)) {
            assertSurvivesMutation(
                    text.getBytes(StandardCharsets.UTF_8),
                    300,
                    damaged -> Catalog.read(Files.write(folder.resolve("a"), damaged)));
        }
    }

    @Test
    void readsRecordedLists() {
        Catalog table = Catalog.read(Shared.path("data/gwosc-api/v2-event-versions.csv"));
        assertThat(table.named("GW150914"))
                .matches(event -> event.id().equals("GW150914-v3") && event.mass1Solar() == 35.6);
        assertThat(table.named("GW190521").gps()).isEqualTo(1242442967.4);
        Catalog old = Catalog.read(Shared.path("data/gwosc-api/v1-GWTC-2.json"));
        assertThat(old.events()).hasSize(39).allMatch(CatalogEvent::confident);
        assertThat(old.named("GW190408").mass1Solar()).isEqualTo(24.6);
        assertThat(Catalog.read(Shared.path("data/gwosc-api/v2-event-versions.json"))
                        .near(1187008882, 2))
                .map(CatalogEvent::name)
                .contains("GW170817");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,gps\nGW150914,1126259462.4\n", ",GPS time,Event\n0,1126259462.4,GW150914\n",
                        "gps;name\n1126259462,4;GW150914\n",
                "# name  gps\nGW150914   1126259462.4\n", "GW150914\t1126259462.4\n",
                        "[{\"name\": \"GW150914\", \"gps\": 1126259462.4}]"
            })
    void readsAUsersNamesAndTimes(String text) throws IOException {
        assertThat(read(text).events())
                .extracting(CatalogEvent::name, CatalogEvent::gps)
                .containsExactly(tuple("GW150914", 1126259462.4));
        assertSurvivesMutation(
                text.getBytes(StandardCharsets.UTF_8),
                100,
                damaged -> Catalog.read(Files.write(folder.resolve("a"), damaged)));
    }

    @Test
    void knowsLongAndVersionedNames() throws IOException {
        Catalog catalog = read(
                "name,gps,version,catalog\nGW190521,1242442967.4,3,GWTC-2\nGW190521,1242442967.4,4,GWTC-2.1-confident\n");
        assertThat(Stream.of("GW190521_030229", "gw190521_030229-v3", "GW190521-v3", "GW190521@GWTC-2", "GW190521-v2")
                        .map(name -> catalog.named(name).version()))
                .containsExactly(4, 3, 3, 3, 4);
        assertRefused(() -> catalog.named("GW190521_074359"), "no such event");
    }

    @Test
    void gwtcEventsThatAreListedOnlyUnderIasStillCountAndAreAnnounced() throws IOException {
        Catalog catalog = read(
                "name,gps,version,catalog\nGW190412,1239082262.2,5,IAS-O3a\nGW190704_104834,1246272532.3,1,IAS-O3a\n");
        assertThat(catalog.events()).extracting(CatalogEvent::confident).containsExactly(true, false);
        assertThat(catalog.caveats())
                .hasSize(2)
                .allMatch(line -> line.contains("GW190412"))
                .first()
                .asString()
                .contains("IAS-O3a");
    }

    @Test
    void theIasEntriesThatCountAreThoseOfGwtc21() {
        Catalog everyVersion = Catalog.read(Shared.path("data/gwosc-api/v2-event-versions.csv"));
        List<CatalogEvent> ias = Catalog.read(Shared.path("data/gwosc-api/v2-event-versions.json")).events().stream()
                .filter(event -> event.catalog().equals("IAS-O3a"))
                .toList();
        assertThat(ias)
                .allMatch(event -> event.confident()
                        == everyVersion
                                .near(event.gps(), 1)
                                .filter(CatalogEvent::confident)
                                .isPresent());
        assertThat(ias).filteredOn(CatalogEvent::confident).hasSize(31);
    }
}
