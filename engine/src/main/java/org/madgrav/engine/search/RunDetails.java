package org.madgrav.engine.search;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.followup.DataNotes;
import org.madgrav.engine.followup.Localiser;
import org.madgrav.engine.followup.LoudTransient;
import org.madgrav.engine.followup.SkyMapFile;
import org.madgrav.engine.followup.SourceEstimate;
import org.madgrav.engine.followup.Surroundings;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.LoudSlide;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.report.BackgroundTable;
import org.madgrav.engine.report.Figures;
import org.madgrav.engine.report.TransientCounts;
import org.madgrav.engine.report.TriggerTables;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.run.RunOutputs;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.work.Workers;

/** All that a search measures once its candidates are ranked, and the files that hold it. */
record RunDetails(
        Map<Long, CandidateFollowUps.Found> followUps,
        Map<Long, DataNotes> dataNotes,
        List<BackgroundTable.Row> background,
        List<LoudTransient> transients,
        TransientCounts counts) {
    /** What the settings ask for. */
    record Wanted(int candidates, int backgroundEvents, int pictures, Localiser localiser) {
        /** With more, figures.json would exceed the size of text file that we read. */
        private static final int MOST_PICTURES = 300;

        static Wanted of(Method method) {
            Settings settings = method.settings();
            // Read now, so that a bad value is refused before any strain is scored.
            method.leastTransient(method.frontEnd().noise().h1());
            return new Wanted(
                    settings.integer("follow-up.candidates", 0, Integer.MAX_VALUE),
                    settings.integer("follow-up.background-events", 0, LoudSlide.MOST),
                    settings.integer("report.pictures", 0, MOST_PICTURES),
                    new Localiser(settings));
        }
    }

    /** Stages the sky maps as it goes, since they would not all fit in memory. */
    static RunDetails measure(
            Method method,
            ScoredRun run,
            List<Fold> folds,
            Ranked ranked,
            Surroundings data,
            Wanted wanted,
            RunOutputs outputs,
            Workers workers) {
        List<Coincidence> pairs =
                ranked.candidates().stream().map(one -> one.trigger().pair()).toList();
        return new RunDetails(
                CandidateFollowUps.of(
                        method,
                        run,
                        pairs.subList(0, Math.min(wanted.candidates, pairs.size())),
                        wanted.localiser,
                        wanted.pictures,
                        outputs.stagedFolder(SkyMapFile.FOLDER),
                        workers),
                pairs.stream().collect(Collectors.toMap(Coincidence::gpsH1, data::around)),
                LoudestBackground.of(run, folds, ranked, wanted.backgroundEvents, workers),
                data.transients(),
                TransientCounts.of(data.transients(), data.windows()));
    }

    Map<Long, SourceEstimate> sources() {
        return followUps.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().estimate()));
    }

    Map<Long, Figures.Drawing> drawings() {
        Map<Long, Figures.Drawing> drawings = new TreeMap<>();
        followUps.forEach(
                (gps, found) -> Optional.ofNullable(found.drawing()).ifPresent(drawing -> drawings.put(gps, drawing)));
        return drawings;
    }

    void stageTables(RunOutputs outputs) {
        BackgroundTable.of(background).write(outputs.staged(RunFolder.LOUDEST_BACKGROUND), background);
        TriggerTables.transients().write(outputs.staged(RunFolder.TRANSIENTS), transients);
    }
}
