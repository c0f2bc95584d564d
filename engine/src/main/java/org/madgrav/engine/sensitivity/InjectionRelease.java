package org.madgrav.engine.sensitivity;

import io.jhdf.HdfFile;
import io.jhdf.api.Node;
import io.jhdf.exceptions.HdfException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;

/**
 * An LVK sensitivity-injection file, in the layout of O3 or of O4. The reader follows descriptions of those layouts and
 * has not met a real release file.
 *
 * @param generated how many injections were drawn, including the hopeless ones that the file leaves out
 * @param mass1 source-frame, as is {@code mass2}
 * @param inverseDensity each row's own weight over the density in (mass1, mass2, redshift) from which it was drawn
 * @param farPerYear by pipeline
 */
public record InjectionRelease(
        Path file,
        double generated,
        double analysisSeconds,
        double[] mass1,
        double[] mass2,
        double[] redshift,
        double[] gps,
        double[] inverseDensity,
        Map<String, double[]> farPerYear) {
    private static final String O3_MASS_DENSITY = "mass1_source_mass2_source_sampling_pdf";
    private static final String O3_REDSHIFT_DENSITY = "redshift_sampling_pdf";
    private static final Pattern O3_RATES = Pattern.compile("ifar_(.*)");
    private static final List<String> O4_LOG_DENSITIES =
            List.of("lnpdraw_mass1_source", "lnpdraw_mass2_source_GIVEN_mass1_source", "lnpdraw_z");
    private static final Pattern O4_RATES = Pattern.compile("(.*)_far");
    private static final Set<String> OTHER_COLUMNS = Set.of(
            "mass1_source",
            "mass2_source",
            "redshift",
            "z",
            "gps_time",
            "time_geocenter",
            "weights",
            "mixture_weight",
            O3_MASS_DENSITY,
            O3_REDSHIFT_DENSITY);

    public static InjectionRelease read(Path file) {
        InputFiles.head(file);
        try (HdfFile hdf = new HdfFile(file)) {
            Node o3 = hdf.getChildren().get("injections");
            Node o4 = hdf.getChildren().get("events");
            if (o4 != null) {
                return o4(file, new ReleaseColumns(file, hdf, o4, InjectionRelease::isUsed));
            }
            if (o3 != null) {
                return o3(file, new ReleaseColumns(file, hdf, o3, InjectionRelease::isUsed));
            }
            throw new BadInputException(file, "is not an LVK injection file: it has neither 'injections' nor 'events'");
        } catch (HdfException e) {
            throw new BadInputException(file, "cannot be read as HDF5", e);
        }
    }

    /** The names of the pipelines, in order. */
    public List<String> pipelines() {
        return farPerYear.keySet().stream().sorted().toList();
    }

    private static boolean isUsed(String column) {
        return OTHER_COLUMNS.contains(column)
                || O4_LOG_DENSITIES.contains(column)
                || O3_RATES.matcher(column).matches()
                || O4_RATES.matcher(column).matches();
    }

    private static InjectionRelease o3(Path file, ReleaseColumns table) {
        double[] masses = table.column(O3_MASS_DENSITY);
        double[] redshifts = table.column(O3_REDSHIFT_DENSITY);
        double[] inverse = new double[masses.length];
        Arrays.setAll(inverse, row -> 1 / (masses[row] * redshifts[row]));
        if (table.has("mixture_weight")) {
            double[] weights = table.column("mixture_weight");
            Arrays.setAll(inverse, row -> inverse[row] * weights[row]);
        }
        Map<String, double[]> rates = table.matching(O3_RATES);
        rates.replaceAll((pipeline, ifars) -> Arrays.stream(ifars)
                .map(years -> years > 0 ? 1 / years : Double.POSITIVE_INFINITY)
                .toArray());
        return checked(file, table, table.positiveAttribute("analysis_time_s"), inverse, rates);
    }

    private static InjectionRelease o4(Path file, ReleaseColumns table) {
        double[] inverse = table.column("weights").clone();
        for (String name : O4_LOG_DENSITIES) {
            double[] logDensity = table.column(name);
            Arrays.setAll(inverse, row -> inverse[row] * Math.exp(-logDensity[row]));
        }
        return checked(file, table, table.positiveAttribute("total_analysis_time"), inverse, table.matching(O4_RATES));
    }

    private static InjectionRelease checked(
            Path file, ReleaseColumns table, double seconds, double[] inverseDensity, Map<String, double[]> rates) {
        InjectionRelease release = new InjectionRelease(
                file,
                table.positiveAttribute("total_generated"),
                seconds,
                table.column("mass1_source"),
                table.column("mass2_source"),
                table.column("redshift", "z"),
                table.column("gps_time", "time_geocenter"),
                inverseDensity,
                Map.copyOf(rates));
        if (rates.isEmpty() || inverseDensity.length == 0) {
            throw new BadInputException(file, "holds no pipeline's false-alarm rates");
        }
        for (double[] column : List.of(release.mass1, release.mass2, release.redshift, release.gps, inverseDensity)) {
            if (!Arrays.stream(column).allMatch(value -> value >= 0 && Double.isFinite(value))) {
                throw new BadInputException(
                        file, "holds a mass, redshift, time or draw density that is not a positive number");
            }
        }
        return release;
    }
}
