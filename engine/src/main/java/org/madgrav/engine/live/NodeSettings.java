package org.madgrav.engine.live;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;

/** The settings under {@code node} that the live search needs. */
public record NodeSettings(
        Path framesH1,
        Path framesL1,
        Path folder,
        double lateSeconds,
        double partnerSeconds,
        double maxLagSeconds,
        int asdRefreshSeconds,
        int leastAsdSeconds,
        int stretchSeconds,
        Optional<Path> initialRun,
        int maxCandidates) {

    public static NodeSettings from(Settings settings) {
        for (String key :
                List.of("input.segments", "input.vetoes", "input.vetoes-h1", "input.vetoes-l1", "slides.background")) {
            if (!settings.paths(key).isEmpty()) {
                throw new BadInputException(key, "is for searches of files; the live node cannot use it");
            }
        }
        NodeSettings node = new NodeSettings(
                folder(settings, "node.frames-h1"),
                folder(settings, "node.frames-l1"),
                folder(settings, "node.folder"),
                settings.number("node.late-seconds", 0, 3600),
                settings.number("node.partner-seconds", 0, 86400),
                settings.number("node.max-lag-seconds", 1, 1e9),
                settings.integer("node.asd-refresh-seconds", 1, 256),
                settings.integer("node.least-asd-seconds", Window.SECONDS, 64),
                settings.integer("node.stretch-seconds", 32, 32768),
                settings.path("node.seed"),
                settings.integer("node.max-candidates", 1, 1_000_000));
        if (node.framesH1
                .toAbsolutePath()
                .normalize()
                .equals(node.framesL1.toAbsolutePath().normalize())) {
            throw new BadInputException("node.frames-l1", "each detector needs a folder of its own");
        }
        return node;
    }

    private static Path folder(Settings settings, String key) {
        Path path = settings.path(key).orElseThrow(() -> new BadInputException(key, "must name a folder"));
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new BadInputException(path, "is a file, and " + key + " must name a folder");
        }
        return path;
    }

    public Path frames(Detector detector) {
        return detector.pick(framesH1, framesL1);
    }
}
