package org.madgrav.engine.live.frames;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.strain.formats.FrameWriter;

/** Writes strain into a node's folders as 1 s frames at 4096 Hz. */
public record Replay(StrainSource h1, StrainSource l1, Path folderH1, Path folderL1) {
    /** The time that either detector has. */
    public List<Segment> segments() {
        return Segments.union(h1.segments(), l1.segments());
    }

    /** Names the data as replayed, so that its candidates cannot pass for live ones. */
    public static String channel(Detector detector) {
        return detector + ":" + FrameWriter.REPLAY_CHANNEL;
    }

    public Path file(Detector detector, long gps) {
        return detector.pick(folderH1, folderL1)
                .resolve(detector.name().charAt(0) + "-" + detector + "_replay-" + gps + "-1.gwf");
    }

    /** The content of a frame, if the detector has this second. */
    public Optional<byte[]> frame(Detector detector, long gps) {
        StrainSource strain = detector.pick(h1, l1);
        if (strain.segments().stream().noneMatch(segment -> segment.contains(gps))) {
            return Optional.empty();
        }
        double[] samples = new double[StrainSource.SAMPLE_RATE_HZ];
        strain.read(new Segment(gps, gps + 1), samples);
        return Optional.of(FrameWriter.second(channel(detector), gps, samples));
    }

    public void write(long gps) {
        for (Detector detector : Detector.values()) {
            frame(detector, gps).ifPresent(bytes -> AtomicFiles.write(file(detector, gps), bytes));
        }
    }

    public void delete(long gps) {
        Arrays.stream(Detector.values()).forEach(detector -> AtomicFiles.delete(file(detector, gps)));
    }
}
