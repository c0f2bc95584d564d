package org.madgrav.engine.strain.formats;

import static org.madgrav.engine.strain.formats.Hdf5Files.attribute;
import static org.madgrav.engine.strain.formats.Hdf5Files.single;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.FloatingPoint;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;

/** Finds the time series in HDF5 files of GWOSC, gwpy, PyCBC and MLGWSC-1, and in PyCBC's data store. */
final class Hdf5Strain {
    /** The attributes in which one program keeps the first sample's time and the spacing. */
    private record Layout(String format, String start, String spacing) {}

    private static final Layout GWOSC = new Layout("GWOSC HDF5", "Xstart", "Xspacing");
    private static final List<Layout> OTHER_LAYOUTS =
            List.of(new Layout("gwpy HDF5", "x0", "dx"), new Layout("PyCBC HDF5", "start_time", "delta_t"));
    private static final int MAX_FLAGS = 32;
    private static final int MAX_STORED_SEGMENTS = 1 << 20;
    private static final String STORE_STARTS = "/segments/start";
    private static final int MAX_TEXT_BYTES = 1 << 16;

    private final Path file;
    private final HdfFile hdf;
    private final ReadCache cache;
    private final List<TimeSeries> found = new ArrayList<>();

    private String format = "HDF5";

    private Hdf5Strain(Path file, HdfFile hdf, ReadCache cache) {
        this.file = file;
        this.hdf = hdf;
        this.cache = cache;
    }

    static StrainFile read(Path file, ReadCache cache) {
        return Hdf5Files.inspect(file, hdf -> new Hdf5Strain(file, hdf, cache).read());
    }

    private StrainFile read() {
        Dataset gwosc = dataset("strain/Strain");
        if (gwosc != null && gwosc.getAttribute(GWOSC.spacing()) != null) {
            return new StrainFile(file, GWOSC.format(), List.of(gwosc(gwosc)));
        }
        Hdf5Files.datasets(hdf).forEach(this::consider);
        if (found.isEmpty()) {
            throw new BadInputException(
                    file, "is HDF5, but holds no time series in the layout of GWOSC, gwpy, PyCBC or MLGWSC-1");
        }
        return new StrainFile(file, format, SpanGroups.join(found));
    }

    private TimeSeries gwosc(Dataset strain) {
        SampleReader samples = Hdf5Array.samples(file, strain, cache);
        GpsTime start = time(strain, GWOSC.start());
        double rateHz = 1 / number(strain, GWOSC.spacing());
        // No checksum covers this metadata, but the file states it twice.
        requireMeta("GPSstart", start.toDouble());
        requireMeta("Duration", strain.getSize() / rateHz);
        double seconds = Math.min(strain.getSize() / rateHz, Integer.MAX_VALUE);
        Map<String, List<Segment>> failing = new HashMap<>();
        failing.putAll(flags("quality/simple/DQmask", "quality/simple/DQShortnames", start, seconds));
        failing.putAll(flags("quality/injections/Injmask", "quality/injections/InjShortnames", start, seconds));
        String detector = TimeSeries.detectorIn(String.valueOf(single(smallData("meta/Detector"))));
        return new TimeSeries(file, "Strain", detector, start, rateHz, strain.getSize(), samples, failing);
    }

    private void requireMeta(String name, double expected) {
        if (single(smallData("meta/" + name)) instanceof Number stated
                && Math.abs(stated.doubleValue() - expected) >= 1) {
            throw new BadInputException(
                    file, "contradicts itself: meta/" + name + " is " + stated + ", unlike its strain");
        }
    }

    private Map<String, List<Segment>> flags(String maskPath, String namesPath, GpsTime start, double seconds) {
        Dataset mask = dataset(maskPath);
        if (mask == null) {
            return Map.of();
        }
        if (!(smallData(namesPath) instanceof String[] names) || names.length > MAX_FLAGS) {
            throw new BadInputException(file, "has " + maskPath + " without the names of its bits");
        }
        Map<String, Long> bits = new HashMap<>();
        for (int bit = 0; bit < names.length; bit++) {
            bits.put(names[bit].trim(), 1L << bit);
        }
        boolean timed = mask.getAttribute(GWOSC.start()) != null && mask.getAttribute(GWOSC.spacing()) != null;
        GpsTime maskStart = timed ? time(mask, GWOSC.start()) : start;
        double rateHz = timed ? 1 / number(mask, GWOSC.spacing()) : 1;
        SampleReader values = Hdf5Array.samples(file, mask, cache);
        return new QualityMask(file, maskStart, rateHz, mask.getSize(), values, bits).failedSeconds(start, seconds);
    }

    private void consider(Dataset dataset) {
        if (dataset.getPath().endsWith(STORE_STARTS)) {
            addStored(dataset);
        } else if (isTimeSeries(dataset)) {
            OTHER_LAYOUTS.stream()
                    .filter(layout -> dataset.getAttribute(layout.start()) != null
                            && dataset.getAttribute(layout.spacing()) != null)
                    .findFirst()
                    .ifPresent(layout -> add(dataset, layout));
        }
    }

    /**
     * PyCBC's store has a group for each channel, in which data set i lasts from segments/start[i] to segments/end[i].
     */
    private void addStored(Dataset startTimes) {
        String group = startTimes.getPath().substring(0, startTimes.getPath().length() - STORE_STARTS.length());
        String channel = group.replaceFirst("^/", "");
        Dataset endTimes = dataset(channel + "/segments/end");
        if (endTimes == null || dataset(channel + "/0") == null) {
            return;
        }
        double[] starts = Hdf5Files.values(file, startTimes, MAX_STORED_SEGMENTS);
        double[] ends = Hdf5Files.values(file, endTimes, MAX_STORED_SEGMENTS);
        for (int i = 0; i < Math.max(starts.length, ends.length); i++) {
            Dataset data = dataset(channel + "/" + i);
            if (data == null || starts.length != ends.length || !(ends[i] > starts[i])) {
                throw new BadInputException(
                        file,
                        "is a PyCBC data store, but segment " + i + " of " + InputFiles.quote(channel)
                                + " lacks its data, start or end");
            }
            if (isTimeSeries(data)) {
                format = "PyCBC data store";
                GpsTime start = GpsTime.of(file.toString(), starts[i]);
                add(data, channel, TimeSeries.detectorIn(channel), start, data.getSize() / (ends[i] - starts[i]));
            }
        }
    }

    private static boolean isTimeSeries(Dataset dataset) {
        Object unit = attribute(dataset, "xunit");
        return dataset.getDimensionsAsLong().length == 1
                && dataset.getDataType() instanceof FloatingPoint
                && (unit == null || unit.equals("s"));
    }

    private void add(Dataset dataset, Layout layout) {
        String path = dataset.getPath().substring(1);
        // MLGWSC-1 stores each segment as /H1/<start>.
        boolean segmented = path.matches(".+/\\d+");
        String channel = segmented ? path.substring(0, path.lastIndexOf('/')) : path;
        format = segmented && channel.matches("[A-Z]\\d") ? "MLGWSC-1 HDF5" : layout.format();
        String detector =
                TimeSeries.detectorIn(channel + " " + attribute(dataset, "channel") + " " + attribute(dataset, "name"));
        add(dataset, channel, detector, time(dataset, layout.start()), 1 / number(dataset, layout.spacing()));
    }

    private void add(Dataset dataset, String channel, @Nullable String detector, GpsTime start, double rateHz) {
        SampleReader samples = Hdf5Array.samples(file, dataset, cache);
        found.add(new TimeSeries(file, channel, detector, start, rateHz, dataset.getSize(), samples, Map.of()));
    }

    private @Nullable Dataset dataset(String path) {
        Node node = hdf;
        for (String name : path.split("/", -1)) {
            node = node instanceof Group group ? group.getChildren().get(name) : null;
            if (node == null || node.isLink()) {
                return null;
            }
        }
        return node instanceof Dataset dataset ? dataset : null;
    }

    private @Nullable Object smallData(String path) {
        Dataset dataset = dataset(path);
        return dataset == null || dataset.getSizeInBytes() > MAX_TEXT_BYTES ? null : dataset.getData();
    }

    private GpsTime time(Node node, String name) {
        return GpsTime.of(file.toString(), number(node, name));
    }

    private double number(Node node, String name) {
        if (attribute(node, name) instanceof Number number) {
            return number.doubleValue();
        }
        throw new BadInputException(file, node.getPath() + " has no numeric attribute " + name);
    }
}
