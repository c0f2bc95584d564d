package org.madgrav.engine.sensitivity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/**
 * Other pipelines' volume-time in the time that we searched, for the population of {@link SensitiveVolume}, by
 * reweighting LVK injections. Spins are not reweighted.
 */
public final class ReleaseVolume {
    private static final double SECONDS_PER_YEAR = 365.25 * 86_400;

    /** An injection in the searched time, with its weight for a bin one solar mass wide. */
    private record Row(int index, double sourceMass, double weight) {}

    private record Part(InjectionRelease release, List<Row> rows) {}

    /** The box of primary mass, redshift and time that a file's injections fill. */
    private record Reach(DoubleSummaryStatistics mass1, DoubleSummaryStatistics redshift, DoubleSummaryStatistics gps) {
        static Reach of(InjectionRelease release) {
            return new Reach(
                    Arrays.stream(release.mass1()).summaryStatistics(),
                    Arrays.stream(release.redshift()).summaryStatistics(),
                    Arrays.stream(release.gps()).summaryStatistics());
        }

        boolean holds(InjectionRelease other, int row) {
            return within(mass1, other.mass1()[row])
                    && other.redshift()[row] <= redshift.getMax()
                    && within(gps, other.gps()[row]);
        }

        Segment span() {
            return new Segment((long) gps.getMin(), (long) gps.getMax() + 1);
        }

        private static boolean within(DoubleSummaryStatistics range, double value) {
            return value >= range.getMin() && value <= range.getMax();
        }
    }

    private final List<Part> parts = new ArrayList<>();

    /**
     * @param releases where two overlap, as O3's BBH and IMBH files do, the earlier in the list is used
     * @param populations our campaign's, whose mass ratios and range of detector-frame mass the injections are given
     */
    public ReleaseVolume(
            List<InjectionRelease> releases,
            List<Segment> searched,
            List<Population> populations,
            Cosmology cosmology) {
        List<Segment> segments = Segments.merge(searched);
        long[] starts = segments.stream().mapToLong(Segment::start).toArray();
        List<Reach> reaches = releases.stream().map(Reach::of).toList();
        long covered = Segments.totalSeconds(
                Segments.intersect(segments, reaches.stream().map(Reach::span).toList()));
        if (covered == 0) {
            throw new BadInputException(
                    releases.isEmpty()
                            ? "LVK injections"
                            : releases.get(0).file().toString(),
                    "no injection lies in the searched time");
        }
        // The volume is scaled up for any searched time before the files' first injection or after their last.
        double timeCoverage = covered / (double) Segments.totalSeconds(segments);
        MassRatioLaw law = new MassRatioLaw(populations);
        for (InjectionRelease release : releases) {
            List<Reach> earlier = reaches.subList(0, parts.size());
            // The count is normalised by the file's own analysis time, since the cut on segments applies our duty
            // cycle.
            double scale = release.analysisSeconds()
                    / SECONDS_PER_YEAR
                    / release.generated()
                    / timeCoverage
                    / SensitiveVolume.MPC3_PER_GPC3;
            parts.add(new Part(
                    release,
                    IntStream.range(0, release.gps().length)
                            .filter(row -> isSearched(segments, starts, (long) release.gps()[row]))
                            .filter(row -> earlier.stream().noneMatch(reach -> reach.holds(release, row)))
                            .mapToObj(row -> row(release, row, scale, law, cosmology))
                            .filter(row -> row.weight() > 0)
                            .toList()));
        }
    }

    /**
     * Counts an injection that any of these pipelines found at or below the threshold. Masses outside our campaign's
     * range count as missed here too, so that a ratio compares like with like; their coverage is not estimated.
     */
    public List<VolumeTime> volumeTime(Bins sourceMasses, double thresholdPerYear, List<String> pipelines) {
        return IntStream.range(0, sourceMasses.count())
                .mapToObj(bin -> inBin(sourceMasses, bin, thresholdPerYear, pipelines))
                .toList();
    }

    private VolumeTime inBin(Bins masses, int bin, double thresholdPerYear, List<String> pipelines) {
        WeightSum all = new WeightSum();
        double total = 0;
        double variance = 0;
        for (Part part : parts) {
            List<double[]> rates =
                    pipelines.stream().map(name -> rates(part.release(), name)).toList();
            WeightSum found = new WeightSum();
            for (Row row : part.rows()) {
                if (masses.indexOf(row.sourceMass()) == bin) {
                    all.add(row.weight());
                    if (rates.stream().anyMatch(far -> far[row.index()] >= 0 && far[row.index()] <= thresholdPerYear)) {
                        found.add(row.weight() / masses.width(bin));
                    }
                }
            }
            total += found.sum();
            variance += found.variance(part.release().generated());
        }
        return new VolumeTime(masses.low(bin), masses.high(bin), total, Math.sqrt(variance), all.effectiveSamples(), 1);
    }

    private static double[] rates(InjectionRelease release, String pipeline) {
        double[] rates = release.farPerYear().get(pipeline);
        if (rates == null) {
            throw new BadInputException(
                    release.file(),
                    "has no pipeline " + InputFiles.quote(pipeline) + "; it has "
                            + String.join(", ", release.pipelines()));
        }
        return rates;
    }

    private static Row row(InjectionRelease release, int row, double scale, MassRatioLaw law, Cosmology cosmology) {
        double z = release.redshift()[row];
        double mass1 = release.mass1()[row];
        double mass2 = release.mass2()[row];
        double density = (1 + z) * law.density((1 + z) * mass1, (1 + z) * mass2);
        double target = density == 0 ? 0 : density * cosmology.dilatedVolumePerRedshift(z);
        return new Row(row, mass1 + mass2, scale * target * release.inverseDensity()[row]);
    }

    private static boolean isSearched(List<Segment> segments, long[] starts, long gps) {
        int found = Arrays.binarySearch(starts, gps);
        int before = found >= 0 ? found : -found - 2;
        return before >= 0 && segments.get(before).contains(gps);
    }
}
