package org.madgrav.engine.strain.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.formats.ReadCache;
import org.madgrav.engine.strain.formats.StrainFile;
import org.madgrav.engine.strain.formats.TimeSeries;

/** Opens users' strain. A path is a strain file in any known format, a folder of them, or a LAL cache or FFL list. */
public final class StrainFiles {
    private StrainFiles() {}

    public static DetectorStrain open(Detector detector, List<Path> paths, StrainOptions options) {
        if (paths.isEmpty()) {
            throw new BadInputException(detector.name(), "no strain files were given");
        }
        var cache = new ReadCache();
        try {
            List<String> warnings = new ArrayList<>();
            List<TimeSeries> series = new ArrayList<>();
            Set<Path> seen = new HashSet<>();
            for (Path path : paths) {
                List<Path> members = FileLists.expand(path, warnings::add);
                boolean found = false;
                for (Path member : members) {
                    StrainFile file = StrainFile.read(member, cache);
                    // A folder or list may hold both detectors; a file that is named outright must be right.
                    if (member.equals(path) || file.mayHold(detector)) {
                        List<TimeSeries> strain = file.strainOf(detector, options.channel());
                        series.addAll(seen.add(member.toAbsolutePath().normalize()) ? strain : List.of());
                        found = true;
                    }
                }
                if (!found) {
                    throw new BadInputException(path, "holds strain, but none of " + detector);
                }
            }
            return new DetectorStrain(detector, series, options, warnings, cache);
        } catch (RuntimeException e) {
            cache.close();
            throw e;
        }
    }

    /** Opens both detectors, and refuses a pair that is the same data twice or has no 4 s in common. */
    public static StrainPair openPair(List<Path> h1, StrainOptions h1Options, List<Path> l1, StrainOptions l1Options) {
        List<DetectorStrain> opened = new ArrayList<>();
        try {
            opened.add(open(Detector.H1, h1, h1Options));
            opened.add(open(Detector.L1, l1, l1Options));
            var pair = new StrainPair(opened.get(0), opened.get(1));
            pair.requireSearchable();
            return pair;
        } catch (RuntimeException e) {
            opened.forEach(DetectorStrain::close);
            throw e;
        }
    }

    /** The files that a path stands for: itself, or the strain files of a folder or list. */
    public static List<Path> expand(Path path) {
        return FileLists.expand(path, warning -> {});
    }
}
