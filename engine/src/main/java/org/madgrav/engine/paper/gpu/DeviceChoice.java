package org.madgrav.engine.paper.gpu;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.madgrav.engine.io.BadInputException;

/**
 * The setting {@code device}.
 *
 * @param ordinals the GPUs named, if any were
 */
record DeviceChoice(Kind kind, List<Integer> ordinals) {
    enum Kind {
        AUTO,
        CPU,
        CUDA
    }

    static DeviceChoice parse(String text) {
        return switch (text) {
            case "auto" -> new DeviceChoice(Kind.AUTO, List.of());
            case "cpu" -> new DeviceChoice(Kind.CPU, List.of());
            case "cuda" -> new DeviceChoice(Kind.CUDA, List.of());
            default -> new DeviceChoice(Kind.CUDA, listed(text));
        };
    }

    private static List<Integer> listed(String text) {
        if (!text.matches("cuda:[0-9]{1,4}(, ?[0-9]{1,4}){0,255}")) {
            throw new BadInputException("device", "must be auto, cpu, cuda or a list such as cuda:0,1, not " + text);
        }
        return Pattern.compile(", ?")
                .splitAsStream(text.substring("cuda:".length()))
                .map(Integer::valueOf)
                .distinct()
                .toList();
    }

    /** The GPUs to try, of the {@code present} that the driver shows. */
    List<Integer> among(int present) {
        for (int ordinal : ordinals) {
            if (ordinal >= present) {
                throw new BadInputException(
                        "device", "there is no cuda:" + ordinal + "; the driver shows " + present + ", counted from 0");
            }
        }
        return ordinals.isEmpty() ? IntStream.range(0, present).boxed().toList() : ordinals;
    }
}
