package org.madgrav.engine.run;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.formats.Hdf5Files;
import org.madgrav.engine.strain.input.DetectorStrain;
import org.madgrav.engine.strain.input.RemovedTime;
import org.madgrav.engine.strain.input.StrainPair;

/**
 * Strain from files that are all on disk.
 *
 * @param published whether they are GWOSC's, which are known by name, as they are when streamed
 */
record FileStrain(StrainPair pair, boolean published) implements RunStrain {
    @Override
    public DetectorStrain strain(Detector detector) {
        return detector.pick(pair.h1(), pair.l1());
    }

    @Override
    public String identity(Segment span, Map<String, String> hashes) {
        return Arrays.stream(Detector.values())
                .map(detector -> strain(detector).filesNear(span).stream()
                        .map(file -> published
                                ? String.valueOf(file.getFileName())
                                : hashes.getOrDefault(file.toAbsolutePath().toString(), ""))
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining(" "));
    }

    @Override
    public List<Path> files(Detector detector) {
        return strain(detector).files();
    }

    @Override
    public int lowestRateHz(Detector detector) {
        return strain(detector).lowestRateHz();
    }

    @Override
    public List<String> warnings() {
        return pair.warnings();
    }

    @Override
    public List<Skipped> removed() {
        return Stream.of(pair.h1(), pair.l1())
                .flatMap(side -> skipped(side.detector(), side.removed()))
                .toList();
    }

    static Stream<Skipped> skipped(Detector detector, List<RemovedTime> removed) {
        return removed.stream()
                .flatMap(time -> time.segments().stream()
                        .map(span -> new Skipped(span.start(), span.end(), detector + ": " + time.reason())));
    }

    @Override
    public boolean isSimulated() {
        return Stream.concat(pair.h1().files().stream(), pair.l1().files().stream())
                .anyMatch(Hdf5Files::isSimulated);
    }

    @Override
    public void close() {
        pair.close();
    }
}
