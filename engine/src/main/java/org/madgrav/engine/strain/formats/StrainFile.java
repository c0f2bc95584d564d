package org.madgrav.engine.strain.formats;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.FileFormat;
import org.madgrav.engine.io.Npz;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.GpsTime;

/** What one file holds: one or more series. */
public record StrainFile(Path path, String format, List<TimeSeries> series) {
    private static final int MAX_NAMES_SHOWN = 8;

    /** Reads the file's structure, in whatever format its content shows it to be. */
    public static StrainFile read(Path path, ReadCache cache) {
        FileFormat format = FileFormat.of(path);
        return switch (format) {
            case HDF5 -> Hdf5Strain.read(path, cache);
            case FRAME -> FrameStrain.read(path, cache);
            case ZIP -> readNpz(path, cache);
            case TEXT -> TextStrain.read(path, cache);
            default -> throw format.refusal(path, "strain in a known format: HDF5, GWF, .npz or text");
        };
    }

    private static StrainFile readNpz(Path path, ReadCache cache) {
        try (Npz npz = Npz.open(path)) {
            int[] shape = npz.shape("strain");
            if (shape.length != 1 || shape[0] < 1) {
                throw new BadInputException(path, "'strain' should be one list of samples");
            }
            SampleReader samples = cache.decoded(path, shape[0], sink -> {
                try (Npz again = Npz.open(path)) {
                    again.stream("strain", sink);
                }
            });
            GpsTime start = GpsTime.of(path.toString(), npz.scalar("gps_start"));
            var series = new TimeSeries(path, "strain", null, start, npz.scalar("fs"), shape[0], samples, Map.of());
            return new StrainFile(path, "MADGRAV .npz", List.of(series));
        }
    }

    public boolean mayHold(Detector detector) {
        return series.stream().anyMatch(one -> mayBe(one, detector));
    }

    /** The detector's strain: the channel asked for, or else the only one that it can be. */
    public List<TimeSeries> strainOf(Detector detector, @Nullable String channel) {
        List<TimeSeries> own =
                series.stream().filter(one -> mayBe(one, detector)).toList();
        if (own.isEmpty()) {
            String evidence = series.get(0).detector() == null ? "is named as " : "holds ";
            String others = names(series, one -> String.valueOf(one.likelyDetector()));
            throw new BadInputException(path, evidence + others + " data, but was given as " + detector);
        }
        if (channel != null) {
            List<TimeSeries> named =
                    own.stream().filter(one -> one.channel().equals(channel)).toList();
            List<TimeSeries> inGroup = own.stream()
                    .filter(one -> one.channel().endsWith("/" + channel))
                    .toList();
            if (named.isEmpty() && channels(inGroup) == 1) {
                return inGroup;
            }
            // Formats without channel names have nothing to choose from.
            if (named.isEmpty() && (channels(own) > 1 || own.get(0).channel().contains(":"))) {
                throw new BadInputException(
                        path,
                        "has no " + detector + " channel " + channel + "; it has "
                                + names(series, TimeSeries::channel));
            }
            return named.isEmpty() ? own : named;
        }
        List<TimeSeries> strain = own.stream()
                .filter(one -> one.channel().toUpperCase(Locale.ROOT).contains("STRAIN"))
                .toList();
        List<TimeSeries> candidates = strain.isEmpty() ? own : strain;
        if (channels(candidates) > 1) {
            throw new BadInputException(
                    path,
                    "has several channels; choose one for " + detector + " from "
                            + names(candidates, TimeSeries::channel));
        }
        return candidates;
    }

    private static boolean mayBe(TimeSeries series, Detector detector) {
        String likely = series.likelyDetector();
        return likely == null || likely.equals(detector.name());
    }

    private static long channels(List<TimeSeries> series) {
        return series.stream().map(TimeSeries::channel).distinct().count();
    }

    private static String names(List<TimeSeries> series, Function<TimeSeries, String> name) {
        List<String> names = series.stream().map(name).distinct().toList();
        return names.stream().limit(MAX_NAMES_SHOWN).collect(Collectors.joining(", "))
                + (names.size() > MAX_NAMES_SHOWN ? " and others" : "");
    }
}
