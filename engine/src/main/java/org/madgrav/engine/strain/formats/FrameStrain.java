package org.madgrav.engine.strain.formats;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.math.BigDecimal;
import java.nio.BufferUnderflowException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.formats.FrameFile.Pointer;
import org.madgrav.engine.strain.formats.FrameFile.Structure;

/** Finds the time series of a frame file, and gives each the quality flags of its detector and frame. */
final class FrameStrain {
    private record Channel(String name, GpsTime start, FrameVector vector) {}

    /** GWOSC names a mask's bits in its unit, as "0:DATA 1:CBC_CAT1". */
    private static final Pattern NAMED_BIT = Pattern.compile("\\b(\\d\\d?):([A-Z]\\w*)");

    /** GWOSC's names from bit 0 up, for its masks after other software has dropped their units. */
    private static final Map<String, List<String>> GWOSC_BITS = Map.of(
            "DQMASK", List.of("DATA", "CBC_CAT1", "CBC_CAT2", "CBC_CAT3", "BURST_CAT1", "BURST_CAT2", "BURST_CAT3"),
            "INJMASK",
                    List.of(
                            "NO_CBC_HW_INJ",
                            "NO_BURST_HW_INJ",
                            "NO_DETCHAR_HW_INJ",
                            "NO_CW_HW_INJ",
                            "NO_STOCH_HW_INJ"));

    private static final String STATE_VECTOR = "CALIB_STATE_VECTOR";
    /** The calibration pipeline's bits under GWOSC's names. DATA is "h(t) is good" and "meant to observe". */
    private static final Map<String, Long> STATE_BITS = Map.of(
            "DATA", 0b11L,
            "NO_STOCH_HW_INJ", 1L << 5,
            "NO_CBC_HW_INJ", 1L << 6,
            "NO_BURST_HW_INJ", 1L << 7,
            "NO_DETCHAR_HW_INJ", 1L << 8);

    private final FrameFile file;
    private final ReadCache cache;
    private final List<TimeSeries> found = new ArrayList<>();
    private final List<Map<String, Object>> channels = new ArrayList<>();
    private final Map<Pointer, Structure> vectors = new HashMap<>();
    private Map<String, Object> frame = Map.of();

    private FrameStrain(FrameFile file, ReadCache cache) {
        this.file = file;
        this.cache = cache;
    }

    static StrainFile read(Path path, ReadCache cache) {
        try (var in = new RandomAccessFile(path.toFile(), "r")) {
            return new FrameStrain(new FrameFile(path, in), cache).read();
        } catch (BufferUnderflowException e) {
            throw new BadInputException(path, "is damaged: a frame structure is shorter than its fields", e);
        } catch (IOException e) {
            throw InputFiles.unreadable(path, e);
        }
    }

    private StrainFile read() throws IOException {
        for (Structure structure = file.next(); structure != null; structure = file.next()) {
            switch (structure.kind()) {
                case "FrameH" -> frame = file.fields(structure);
                case "FrProcData", "FrAdcData", "FrSimData" -> channels.add(file.fields(structure));
                case FrameFile.VECTOR -> vectors.put(structure.id(), structure);
                case "FrEndOfFrame" -> endFrame();
                default -> {}
            }
        }
        if (found.isEmpty() || !channels.isEmpty()) {
            throw new BadInputException(file.path(), "is a frame file, but holds no complete frame with a time series");
        }
        return new StrainFile(file.path(), "GWF frame", found);
    }

    private void endFrame() throws IOException {
        List<Channel> resolved = new ArrayList<>();
        List<String> unusableStates = new ArrayList<>();
        for (Map<String, Object> fields : channels) {
            String name = String.valueOf(fields.get("name"));
            FrameVector vector = vector(fields);
            if (vector != null) {
                resolved.add(new Channel(name, time(number(fields, "timeOffset") + vector.startSeconds()), vector));
            } else if (name.contains(STATE_VECTOR)) {
                unusableStates.add(name);
            }
        }
        List<Channel> masks =
                resolved.stream().filter(channel -> !bits(channel).isEmpty()).toList();
        resolved.stream()
                .filter(channel -> channel.vector().numbers().type().isFloat()
                        && bits(channel).isEmpty())
                .forEach(channel -> found.add(series(channel, masks, unusableStates)));
        channels.clear();
        vectors.clear();
        frame = Map.of();
    }

    /** A channel's samples, or null if it has none that are valid and form a time series. */
    private @Nullable FrameVector vector(Map<String, Object> fields) throws IOException {
        // An FrProcData of a type above 1 is no time series, and an FrAdcData with dataValid set is faulty.
        boolean empty = fields.get("data") instanceof Pointer data && data.type() == 0;
        if (empty || number(fields, "type") > 1 || number(fields, "dataValid") != 0) {
            return null;
        }
        Structure structure = vectors.get(fields.get("data"));
        if (structure == null) {
            throw file.damaged("a channel without its data");
        }
        return FrameVector.read(file, structure);
    }

    private GpsTime time(double offsetSeconds) {
        if (!frame.containsKey("GTimeS") || !Double.isFinite(offsetSeconds)) {
            throw file.damaged("a frame without a time");
        }
        BigDecimal start = BigDecimal.valueOf((long) number(frame, "GTimeS"))
                .add(BigDecimal.valueOf((long) number(frame, "GTimeN"), 9));
        return GpsTime.of(file.path().toString(), start.add(new BigDecimal(offsetSeconds)));
    }

    private TimeSeries series(Channel channel, List<Channel> masks, List<String> unusableStates) {
        FrameVector vector = channel.vector();
        SampleReader samples = samples(channel);
        String detector = TimeSeries.detectorIn(channel.name());
        double seconds = Math.min(vector.count() * vector.spacingSeconds(), Integer.MAX_VALUE);
        List<Segment> span = QualityMask.span(channel.start(), seconds);
        Map<String, List<Segment>> failed = new HashMap<>();
        // A state vector that says nothing must not pass for an absent one, which would let all data through.
        if (unusableStates.stream().anyMatch(name -> appliesTo(name, detector))) {
            STATE_BITS.keySet().forEach(flag -> failed.put(flag, span));
        }
        for (Channel mask : masks) {
            if (appliesTo(mask.name(), detector)) {
                quality(mask)
                        .failedSeconds(channel.start(), seconds)
                        .forEach((flag, segments) -> failed.merge(flag, segments, Segments::union));
            }
        }
        return new TimeSeries(
                file.path(),
                channel.name(),
                detector,
                channel.start(),
                vector.rateHz(),
                vector.count(),
                samples,
                failed);
    }

    private QualityMask quality(Channel mask) {
        FrameVector vector = mask.vector();
        return new QualityMask(file.path(), mask.start(), vector.rateHz(), vector.count(), samples(mask), bits(mask));
    }

    private static boolean appliesTo(String mask, @Nullable String detector) {
        String own = TimeSeries.detectorIn(mask);
        return own == null || detector == null || own.equals(detector);
    }

    private SampleReader samples(Channel channel) {
        return cache.decoded(
                file.path(), channel.vector().count(), sink -> channel.vector().decode(channel.name(), sink));
    }

    /** The bits of each flag, if the channel is a quality mask. */
    private static Map<String, Long> bits(Channel channel) {
        if (channel.name().contains(STATE_VECTOR)) {
            return STATE_BITS;
        }
        if (channel.name().matches(".*(LOSC|GWOSC).*MASK")
                && !NAMED_BIT.matcher(channel.vector().unit()).find()) {
            List<String> names = GWOSC_BITS.getOrDefault(channel.name().replaceFirst(".*[-_]", ""), List.of());
            return names.stream().collect(Collectors.toMap(name -> name, name -> 1L << names.indexOf(name)));
        }
        return NAMED_BIT
                .matcher(channel.vector().unit())
                .results()
                .collect(Collectors.toMap(
                        bit -> bit.group(2), bit -> 1L << Integer.parseInt(bit.group(1)), (a, b) -> b));
    }

    private static double number(Map<String, Object> fields, String name) {
        return fields.get(name) instanceof Number number ? number.doubleValue() : 0;
    }
}
