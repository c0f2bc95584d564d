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
import java.util.Objects;
import java.util.regex.Pattern;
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
    private final List<Series> found = new ArrayList<>();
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
        for (Map<String, Object> fields : channels) {
            // Types above 1 are spectra and the like.
            if (number(fields, "type") > 1 || number(fields, "dataValid") != 0 || isNull(fields.get("data"))) {
                continue;
            }
            Structure structure = vectors.get(fields.get("data"));
            if (structure == null) {
                throw file.damaged("a channel without its data");
            }
            FrameVector vector = FrameVector.read(file, structure);
            if (vector != null) {
                double offsetSeconds = number(fields, "timeOffset") + vector.startSeconds();
                resolved.add(new Channel(String.valueOf(fields.get("name")), time(offsetSeconds), vector));
            }
        }
        List<Channel> masks =
                resolved.stream().filter(channel -> !bits(channel).isEmpty()).toList();
        resolved.stream()
                .filter(channel ->
                        channel.vector().type().isFloat() && bits(channel).isEmpty())
                .forEach(channel -> found.add(series(channel, masks)));
        channels.clear();
        vectors.clear();
        frame = Map.of();
    }

    private GpsTime time(double offsetSeconds) {
        if (!frame.containsKey("GTimeS") || !Double.isFinite(offsetSeconds)) {
            throw file.damaged("a frame without a time");
        }
        BigDecimal start = BigDecimal.valueOf((long) number(frame, "GTimeS"))
                .add(BigDecimal.valueOf((long) number(frame, "GTimeN"), 9));
        return GpsTime.of(file.path().toString(), start.add(new BigDecimal(offsetSeconds)));
    }

    private Series series(Channel channel, List<Channel> masks) {
        FrameVector vector = channel.vector();
        Samples samples = samples(vector);
        String detector = Series.detectorIn(channel.name());
        double seconds = Math.min(vector.count() * vector.spacingSeconds(), Integer.MAX_VALUE);
        Map<String, List<Segment>> failing = new HashMap<>();
        for (Channel mask : masks) {
            FrameVector values = mask.vector();
            if (Objects.equals(detector, Series.detectorIn(mask.name()))) {
                new QualityMask(
                                file.path(),
                                mask.start(),
                                1 / values.spacingSeconds(),
                                values.count(),
                                samples(values),
                                bits(mask))
                        .failing(QualityMask.span(channel.start(), seconds))
                        .forEach((flag, segments) -> failing.merge(flag, segments, Segments::union));
            }
        }
        double rateHz = 1 / vector.spacingSeconds();
        return new Series(
                file.path(),
                channel.name(),
                detector,
                channel.start(),
                rateHz,
                vector.count(),
                samples,
                Map.copyOf(failing));
    }

    private Samples samples(FrameVector vector) {
        return cache.decoded(file.path(), vector.count(), vector::decode);
    }

    /** The flags of a mask; none for another channel, or for a mask that we cannot unpack. */
    private static Map<String, Long> bits(Channel channel) {
        if (!channel.vector().isDecodable()) {
            return Map.of();
        }
        if (channel.name().contains(STATE_VECTOR)) {
            return STATE_BITS;
        }
        Map<String, Long> bits = new HashMap<>();
        NAMED_BIT
                .matcher(channel.vector().unit())
                .results()
                .forEach(bit -> bits.put(bit.group(2), 1L << Integer.parseInt(bit.group(1))));
        return bits;
    }

    private static boolean isNull(@Nullable Object pointer) {
        return pointer instanceof Pointer target && target.type() == 0;
    }

    private static double number(Map<String, Object> fields, String name) {
        return fields.get(name) instanceof Number number ? number.doubleValue() : 0;
    }
}
