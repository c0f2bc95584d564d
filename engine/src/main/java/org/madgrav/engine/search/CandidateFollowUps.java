package org.madgrav.engine.search;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.followup.FollowUp;
import org.madgrav.engine.followup.Localiser;
import org.madgrav.engine.followup.SkyMapFile;
import org.madgrav.engine.followup.SkyPicture;
import org.madgrav.engine.followup.SourceEstimate;
import org.madgrav.engine.followup.WhitenedEvent;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.report.Figures;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.work.Workers;

/** Follows up a search's candidates, and writes their sky maps. */
final class CandidateFollowUps {
    /** Neighbours in time share a block of scores. */
    private static final int GROUP = 4;

    /** What is kept of a follow-up. Only a candidate that the report pictures has a drawing. */
    record Found(SourceEstimate estimate, Figures.@Nullable Drawing drawing) {}

    private CandidateFollowUps() {}

    /** By window. The pairs are in order of significance, and the first {@code pictured} get drawings. */
    static Map<Long, Found> of(
            Method method,
            ScoredRun run,
            List<Coincidence> pairs,
            Localiser localiser,
            int pictured,
            Path skyMaps,
            Workers workers) {
        Set<Coincidence> drawn = Set.copyOf(pairs.subList(0, Math.min(pictured, pairs.size())));
        List<Coincidence> inOrder = pairs.stream()
                .filter(pair -> pair.burst() != null)
                .sorted(Comparator.comparingLong(Coincidence::gpsH1))
                .toList();
        return workers
                .mapInGroups("sky maps", inOrder, GROUP, group -> {
                    StoredWindows windows = run.newWindows();
                    return group.stream()
                            .flatMap(pair -> method
                                    .whitened(pair, windows, run.strain().filters())
                                    .stream()
                                    .map(event -> Map.entry(
                                            pair.gpsH1(), follow(event, localiser, drawn.contains(pair), skyMaps))))
                            .toList();
                })
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private static Found follow(WhitenedEvent event, Localiser localiser, boolean drawn, Path skyMaps) {
        FollowUp found = FollowUp.of(event, localiser);
        String id = Coincidence.id(event.gps());
        AtomicFiles.write(skyMaps.resolve(id + SkyMapFile.SUFFIX), SkyMapFile.bytes(found.sky(), id));
        return new Found(
                found.estimate(), drawn ? new Figures.Drawing(SkyPicture.svg(found.sky()), found.strain()) : null);
    }
}
