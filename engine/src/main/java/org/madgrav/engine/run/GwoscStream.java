package org.madgrav.engine.run;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.madgrav.engine.gwosc.GwoscInput;
import org.madgrav.engine.gwosc.RemoteFile;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.scoring.StreamedStrain;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/** GWOSC's strain for a span that the cache cannot hold at once. A published file never changes, so its name stands for it. */
record GwoscStream(StreamedStrain h1, StreamedStrain l1) implements RunStrain {
    static GwoscStream open(GwoscInput gwosc, Settings settings) {
        gwosc.keepAnswer();
        return new GwoscStream(
                new StreamedStrain(Detector.H1, gwosc, StrainInput.options(settings, "h1")),
                new StreamedStrain(Detector.L1, gwosc, StrainInput.options(settings, "l1")));
    }

    @Override
    public StreamedStrain strain(Detector detector) {
        return detector.pick(h1, l1);
    }

    @Override
    public String identity(Segment span, Map<String, String> hashes) {
        return Stream.of(h1, l1)
                .map(side -> side.files(span.start() - 2, span.end() + 2).stream()
                        .map(RemoteFile::name)
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining(" "));
    }

    @Override
    public List<String> warnings() {
        return Stream.concat(h1.warnings().stream(), l1.warnings().stream())
                .distinct()
                .toList();
    }

    @Override
    public List<Skipped> removed() {
        return Stream.concat(
                        FileStrain.skipped(Detector.H1, h1.removed()), FileStrain.skipped(Detector.L1, l1.removed()))
                .toList();
    }

    @Override
    public boolean isSimulated() {
        return false;
    }

    @Override
    public void close() {
        h1.close();
        l1.close();
    }
}
