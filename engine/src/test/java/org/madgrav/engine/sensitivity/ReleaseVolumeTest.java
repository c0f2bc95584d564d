package org.madgrav.engine.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.madgrav.engine.sensitivity.ToyUniverse.COSMOLOGY;
import static org.madgrav.engine.testing.Refusals.assertRefused;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.testing.Shared;

/** On files made here, in the layouts that the LVK describes. */
class ReleaseVolumeTest {
    private static final long START = 1_240_000_000;
    private static final int YEAR = 31_557_600;
    private static final int GENERATED = 150_000;
    private static final double DEEPEST = 0.8;
    private static final Bins MASSES = Bins.of(20, 60, 100, 160);
    /** Half of the year, in two pieces. */
    private static final List<Segment> SEARCHED =
            List.of(new Segment(START, START + YEAR / 4), new Segment(START + YEAR / 2, START + YEAR / 4 * 3));

    @TempDir
    Path folder;

    private record Row(double mass1, double mass2, double z, double gps, double mass1Density, double snr) {}

    @Test
    void overlappingO3FilesGiveTheAnalyticVolume() {
        List<InjectionRelease> releases =
                List.of(InjectionRelease.read(o3("light.h5", 5, 50)), InjectionRelease.read(o3("heavy.h5", 30, 150)));
        ReleaseVolume volume = new ReleaseVolume(releases, SEARCHED, Population.MERGERS, COSMOLOGY);
        assertThat(releases.get(0).pipelines()).containsExactly("cwb", "gstlal");
        assertAnalytic(volume.volumeTime(MASSES, 1, List.of("cwb")), 0.5, 14);
        assertAnalytic(volume.volumeTime(MASSES, 1, List.of("cwb", "gstlal")), 0.5, 10);
        assertRefused(() -> volume.volumeTime(MASSES, 1, List.of("mbta")), "light.h5", "cwb, gstlal");
    }

    @Test
    void anO4FileIsWeightedAndScaledUpToTheSearchedTime() {
        Path file = write(
                "o4.h5",
                "events",
                "total_analysis_time",
                YEAR / 2.0,
                rows(5, 150),
                Map.of(
                        "mass1_source", Row::mass1,
                        "mass2_source", Row::mass2,
                        "z", Row::z,
                        "time_geocenter", Row::gps,
                        "weights", row -> 2,
                        "lnpdraw_mass1_source", row -> Math.log(row.mass1Density()),
                        "lnpdraw_mass2_source_GIVEN_mass1_source", row -> -Math.log(row.mass1()),
                        "lnpdraw_z", row -> -Math.log(DEEPEST),
                        "cwb-bbh_far", row -> row.snr() > 14 ? 0.2 : Double.POSITIVE_INFINITY));
        List<InjectionRelease> releases = List.of(InjectionRelease.read(file));
        ReleaseVolume volume = new ReleaseVolume(
                releases, List.of(new Segment(START - YEAR / 4, START + YEAR / 4 * 3)), Population.MERGERS, COSMOLOGY);

        assertAnalytic(volume.volumeTime(MASSES, 1, List.of("cwb-bbh")), 1, 14);
        assertRefused(
                () -> new ReleaseVolume(releases, List.of(new Segment(5, 9)), Population.MERGERS, COSMOLOGY),
                "searched time");
    }

    @Test
    void readsACompoundTable() {
        // Written by h5py, since jhdf cannot: 50,003 compressed rows, of which all but the last are alike.
        InjectionRelease release =
                InjectionRelease.read(Shared.projectRoot().resolve("test-resources/made-up-o4-injections.h5"));
        assertThat(release.generated()).isEqualTo(1e6);
        assertThat(release.mass1()).hasSize(50_003).startsWith(30).endsWith(30, 45);
        assertThat(release.inverseDensity()[50_002]).isCloseTo(2 * Math.exp(6), withinPercentage(1e-9));
        assertThat(release.farPerYear().get("gstlal")).startsWith(100).endsWith(0.25);
    }

    @Test
    void refusesOtherFiles() throws IOException {
        Path text = Files.writeString(folder.resolve("table.txt"), "mass1 mass2");
        assertRefused(() -> InjectionRelease.read(text), "table.txt", "HDF5");
        List<Row> one = List.of(new Row(2, 1, 1, 1, 1, 1));
        Path other = write("other.h5", "strain", "analysis_time_s", 1, one, Map.of("z", Row::z));
        assertRefused(() -> InjectionRelease.read(other), "other.h5", "neither");
        Path bare = write("bare.h5", "injections", "analysis_time_s", 1, one, Map.of("redshift", Row::z));
        assertRefused(() -> InjectionRelease.read(bare), "bare.h5", "sampling_pdf");
    }

    @Test
    void aRatioNeedsBothSidesUnmasked() {
        VolumeTime ours = new VolumeTime(20, 40, 1, 0.03, 500, 1);
        VolumeTime theirs = new VolumeTime(20, 40, 4, 0.16, 350, 1);
        assertThat(ours.over(theirs, 300).orElseThrow().value()).isEqualTo(0.25);
        assertThat(ours.over(theirs, 300).orElseThrow().error()).isCloseTo(0.0125, within(1e-12));
        assertThat(ours.over(theirs, 400)).isEmpty();
    }

    private static void assertAnalytic(List<VolumeTime> bins, double years, double snr) {
        for (VolumeTime bin : bins) {
            double expected = years * ToyUniverse.volumeGpc3(bin.lowMass(), bin.highMass(), snr);
            assertThat(bin.gpc3Years()).isCloseTo(expected, within(3 * bin.errorGpc3Years()));
            assertThat(bin.errorGpc3Years()).isLessThan(0.06 * expected);
        }
    }

    private Path o3(String name, double lightest, double heaviest) {
        return write(
                name,
                "injections",
                "analysis_time_s",
                YEAR,
                rows(lightest, heaviest),
                Map.of(
                        "mass1_source",
                        Row::mass1,
                        "mass2_source",
                        Row::mass2,
                        "redshift",
                        Row::z,
                        "gps_time",
                        Row::gps,
                        "mass1_source_mass2_source_sampling_pdf",
                        row -> row.mass1Density() / row.mass1(),
                        "redshift_sampling_pdf",
                        row -> 1 / DEEPEST,
                        "ifar_cwb",
                        row -> row.snr() > 14 ? 5 : 0,
                        "ifar_gstlal",
                        row -> row.snr() > 10 && row.snr() < 20 ? 5 : 0.01));
    }

    /** Hopeless injections are counted but left out, as in a release. */
    private static List<Row> rows(double lightest, double heaviest) {
        Random random = new Random((long) (lightest + heaviest));
        return Stream.generate(() -> {
                    double mass1 = lightest * Math.pow(heaviest / lightest, random.nextDouble());
                    double mass2 = mass1 * random.nextDouble();
                    double z = DEEPEST * random.nextDouble();
                    double snr = ToyUniverse.reachMpc((1 + z) * (mass1 + mass2)) / COSMOLOGY.luminosityDistance(z);
                    return new Row(
                            mass1,
                            mass2,
                            z,
                            START + YEAR * random.nextDouble(),
                            1 / (mass1 * Math.log(heaviest / lightest)),
                            snr);
                })
                .limit(GENERATED)
                .filter(row -> row.snr() > 6)
                .toList();
    }

    private Path write(
            String name,
            String table,
            String timeName,
            double seconds,
            List<Row> rows,
            Map<String, ToDoubleFunction<Row>> columns) {
        Path file = folder.resolve(name);
        try (WritableHdfFile hdf = HdfFile.write(file)) {
            hdf.putAttribute("total_generated", (long) GENERATED);
            hdf.putAttribute(timeName, seconds);
            WritableGroup group = hdf.putGroup(table);
            columns.forEach((column, value) ->
                    group.putDataset(column, rows.stream().mapToDouble(value).toArray()));
        }
        return file;
    }
}
