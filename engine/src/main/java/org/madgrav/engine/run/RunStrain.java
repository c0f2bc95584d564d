package org.madgrav.engine.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.madgrav.engine.gwosc.GwoscInput;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;

/** Where a run's strain comes from: files, GWOSC, or the simulator. */
public interface RunStrain extends AutoCloseable {
    static RunStrain open(Settings settings) {
        if (SimulatedStrain.isWanted(settings)) {
            return SimulatedStrain.of(settings);
        }
        Optional<GwoscInput> gwosc = StrainInput.gwosc(settings);
        return gwosc.filter(input -> !input.fitsInCache())
                .<RunStrain>map(input -> GwoscStream.open(input, settings))
                .orElseGet(() -> new FileStrain(StrainInput.open(settings, gwosc), gwosc.isPresent()));
    }

    StrainSource strain(Detector detector);

    /** Text that differs whenever a span's samples could. {@code hashes} has those of the {@link #files}, by absolute path. */
    String identity(Segment span, Map<String, String> hashes);

    /** The user's files that are read. */
    default List<Path> files(Detector detector) {
        return List.of();
    }

    default int lowestRateHz(Detector detector) {
        return StrainSource.SAMPLE_RATE_HZ;
    }

    default List<String> warnings() {
        return List.of();
    }

    /** The time that flags and lists took out. */
    default List<Skipped> removed() {
        return List.of();
    }

    boolean isSimulated();

    @Override
    default void close() {}
}
