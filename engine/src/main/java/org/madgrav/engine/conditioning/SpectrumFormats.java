package org.madgrav.engine.conditioning;

import static org.madgrav.engine.strain.formats.Hdf5Files.attribute;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.FileFormat;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.LigoLw;
import org.madgrav.engine.io.Npz;
import org.madgrav.engine.io.TextTable;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.formats.Hdf5Files;
import org.madgrav.engine.strain.formats.TimeSeries;
import org.w3c.dom.Element;

/** The formats in which spectra come. Each gives one detector's table as it is stored, which may be an ASD or a PSD. */
final class SpectrumFormats {
    record Stored(double[] frequenciesHz, double[] values) {}

    /** One of a file's spectra, which is decoded only if it is chosen. */
    private record Candidate(String name, @Nullable String detector, Supplier<Stored> reader) {}

    private static final int MAX_ROWS = 1 << 22;
    /** The values of all the spectra of which a median is taken. */
    private static final int MAX_COMBINED_VALUES = 1 << 25;
    /** PyCBC multiplies strain by 2^69, and so a PSD by the square of that. */
    private static final double PYCBC_DYNAMIC_RANGE = 0x1p69;

    private final Path file;
    private final Detector detector;
    private final Consumer<String> warnings;

    SpectrumFormats(Path file, Detector detector, Consumer<String> warnings) {
        this.file = file;
        this.detector = detector;
        this.warnings = warnings;
    }

    Stored read() {
        FileFormat format = FileFormat.of(file);
        return switch (format) {
            case TEXT -> text();
            case ZIP -> npz();
            case LIGO_LW -> xml();
            case HDF5 -> Hdf5Files.inspect(file, this::hdf5);
            default -> throw format.refusal(file, "a spectrum as two columns of text, .npz, HDF5 or LIGO_LW XML");
        };
    }

    private Stored text() {
        DoubleStream.Builder frequenciesHz = DoubleStream.builder();
        DoubleStream.Builder values = DoubleStream.builder();
        try (var table = new TextTable(file).allowingLabel(2)) {
            for (int rows = 0; table.next(); rows++) {
                if (rows == MAX_ROWS) {
                    throw table.refusal("more rows than the limit of " + MAX_ROWS);
                }
                table.requireColumns(2, "a frequency and an ASD or PSD");
                frequenciesHz.add(table.number(0));
                values.add(table.number(1));
            }
        }
        return new Stored(frequenciesHz.build().toArray(), values.build().toArray());
    }

    private Stored npz() {
        try (Npz npz = Npz.open(file)) {
            return new Stored(column(npz, "freq"), column(npz, "psd"));
        }
    }

    private double[] column(Npz npz, String name) {
        int[] shape = npz.shape(name);
        if (shape.length != 1 || shape[0] > MAX_ROWS) {
            throw new BadInputException(file, "'" + name + "' should be one list of at most " + MAX_ROWS + " values");
        }
        return npz.values(name);
    }

    private Stored xml() {
        var xml = new LigoLw(file);
        List<Candidate> found = xml.elements("LIGO_LW").stream()
                .filter(series -> series.getAttribute("Name").matches("REAL[48]FrequencySeries"))
                .map(series -> {
                    String name = LigoLw.param(series, "instrument").orElse("");
                    return new Candidate(name, TimeSeries.detectorIn(name), () -> frequencySeries(xml, series));
                })
                .toList();
        if (found.isEmpty()) {
            throw xml.refusal("holds no REAL8FrequencySeries");
        }
        return only(own(found)).reader().get();
    }

    /**
     * Value k is at f0 + k · Scale. The array's first column is not the frequency: LAL starts it at zero, whatever f0
     * is.
     */
    private static Stored frequencySeries(LigoLw xml, Element series) {
        List<Element> arrays = LigoLw.children(series, "Array");
        List<Element> dims = arrays.size() == 1 ? LigoLw.children(arrays.get(0), "Dim") : List.of();
        if (dims.isEmpty() || !dims.get(0).hasAttribute("Scale")) {
            throw xml.refusal("has a spectrum without one array and its frequency step");
        }
        Element axis = dims.get(0);
        List<String> cells = xml.cells(arrays.get(0));
        int columns = Math.min(2, dims.size());
        double rows = xml.number(axis.getTextContent());
        if (rows * columns != cells.size()) {
            throw xml.refusal("has a spectrum of " + cells.size() + " cells in place of " + axis.getTextContent()
                    + " rows of " + columns);
        }
        String firstHz =
                LigoLw.param(series, "f0").orElse(axis.hasAttribute("Start") ? axis.getAttribute("Start") : "0");
        double[] values = IntStream.range(0, (int) rows)
                .mapToDouble(k -> xml.number(cells.get(columns * (k + 1) - 1)))
                .toArray();
        return evenlySpaced(xml.number(firstHz), xml.number(axis.getAttribute("Scale")), values);
    }

    private Stored hdf5(HdfFile hdf) {
        List<Candidate> found = new ArrayList<>();
        for (Dataset dataset : Hdf5Files.datasets(hdf)) {
            String owner = TimeSeries.detectorIn(
                    dataset.getPath() + " " + attribute(dataset, "name") + " " + attribute(dataset, "channel"));
            if (attribute(dataset, "delta_f") instanceof Number step) {
                found.add(new Candidate(
                        dataset.getPath(), owner, () -> evenlySpaced(0, step.doubleValue(), pycbcValues(dataset))));
            } else if ("Hz".equals(attribute(dataset, "xunit"))
                    && attribute(dataset, "x0") instanceof Number first
                    && attribute(dataset, "dx") instanceof Number step) {
                found.add(new Candidate(
                        dataset.getPath(),
                        owner,
                        () -> evenlySpaced(
                                first.doubleValue(), step.doubleValue(), Hdf5Files.values(file, dataset, MAX_ROWS))));
            }
        }
        if (found.isEmpty()) {
            throw new BadInputException(file, "is HDF5, but holds no spectrum in the layout of PyCBC or gwpy");
        }
        List<Candidate> own = own(found);
        boolean perSegment =
                own.size() > 1 && own.stream().allMatch(one -> one.name().matches(".*/psds/\\d+"));
        return perSegment ? median(own) : only(own).reader().get();
    }

    /** PyCBC's own searches store a scaled PSD, and only some of them say so. No unscaled spectrum comes near 1e-9. */
    private double[] pycbcValues(Dataset dataset) {
        double[] values = Hdf5Files.values(file, dataset, MAX_ROWS);
        double level = new Median()
                .evaluate(Arrays.stream(values)
                        .filter(value -> value > 0 && Double.isFinite(value))
                        .toArray());
        double factor = attribute(dataset.getHdfFile(), "dynamic_range_factor") instanceof Number stated
                ? stated.doubleValue()
                : PYCBC_DYNAMIC_RANGE;
        return level > 1e-9 && level < 1
                ? Arrays.stream(values).map(value -> value / (factor * factor)).toArray()
                : values;
    }

    /** pycbc_calculate_psd stores one spectrum for each segment. */
    private Stored median(List<Candidate> spectra) {
        Stored first = spectra.get(0).reader().get();
        if ((long) spectra.size() * first.values().length > MAX_COMBINED_VALUES) {
            throw new BadInputException(
                    file,
                    "its spectra have more values together than the limit of " + MAX_COMBINED_VALUES
                            + "; average them first");
        }
        List<double[]> all = new ArrayList<>();
        for (Candidate spectrum : spectra) {
            Stored one = spectrum.reader().get();
            if (!Arrays.equals(one.frequenciesHz(), first.frequenciesHz())) {
                throw new BadInputException(file, "its spectra are at different frequencies; save one of them alone");
            }
            all.add(one.values());
        }
        warnings.accept(
                file + ": holds " + all.size() + " spectra of " + detector + ", whose median is used for all times");
        double[] median = new double[first.values().length];
        Arrays.setAll(
                median,
                k -> new Median()
                        .evaluate(all.stream().mapToDouble(values -> values[k]).toArray()));
        return new Stored(first.frequenciesHz(), median);
    }

    /** The spectra of this detector, or else those of none. A file's only spectrum may stand in for any detector's. */
    private List<Candidate> own(List<Candidate> found) {
        List<Candidate> own = found.stream()
                .filter(one -> detector.name().equals(one.detector()))
                .toList();
        own = own.isEmpty()
                ? found.stream().filter(one -> one.detector() == null).toList()
                : own;
        if (own.isEmpty() && found.size() == 1) {
            warnings.accept(
                    file + ": holds the spectrum of " + found.get(0).detector() + ", but is used for " + detector);
            return found;
        }
        if (own.isEmpty()) {
            throw new BadInputException(file, "holds no spectrum of " + detector + ", only " + names(found));
        }
        return own;
    }

    private Candidate only(List<Candidate> own) {
        if (own.size() > 1) {
            throw new BadInputException(
                    file,
                    "holds several spectra that could be " + detector + "'s, " + names(own)
                            + "; save one of them alone");
        }
        return own.get(0);
    }

    private static String names(List<Candidate> spectra) {
        return InputFiles.quote(spectra.stream().map(Candidate::name).collect(Collectors.joining(", ")));
    }

    private static Stored evenlySpaced(double firstHz, double stepHz, double[] values) {
        return new Stored(
                IntStream.range(0, values.length)
                        .mapToDouble(k -> firstHz + k * stepHz)
                        .toArray(),
                values);
    }
}
