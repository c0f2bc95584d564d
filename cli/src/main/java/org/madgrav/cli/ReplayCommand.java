package org.madgrav.cli;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;
import org.madgrav.actors.Progress;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.live.frames.Replay;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.input.StrainPair;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "replay", description = "Plays strain files into a node's folders, as 1 s frames.")
final class ReplayCommand extends BaseCommand {
    @Mixin
    private StrainOptionsMixin strain;

    @Option(
            names = "--speed",
            paramLabel = "X",
            description = "Seconds of data each second (default: 1). 0 is as fast as possible.")
    private double speed = 1;

    @Option(
            names = "--keep",
            paramLabel = "N",
            description = "Deletes each frame N frames later, as a real feed does (default: keeps them all).")
    private int keep;

    @Mixin
    private SettingsOptions options;

    @Override
    public Integer call() {
        if (!(speed >= 0) || keep < 0) {
            throw new BadInputException(keep < 0 ? "--keep" : "--speed", "must be 0 or more");
        }
        Settings settings = strain.applyTo(options.applyTo(Settings.defaults()));
        try (StrainPair pair = StrainInput.open(settings)) {
            Replay replay = new Replay(
                    pair.h1(), pair.l1(), folder(settings, "node.frames-h1"), folder(settings, "node.frames-l1"));
            long total = Segments.totalSeconds(replay.segments());
            try (Progress.Task task = progress().start("replaying", total, "seconds")) {
                play(replay, task);
            }
            out().println("Played " + total + " s into " + replay.folderH1() + " and " + replay.folderL1() + ".");
        }
        return Main.DONE;
    }

    private static Path folder(Settings settings, String key) {
        return settings.path(key).orElseThrow(() -> new BadInputException(key, "must name a folder"));
    }

    private void play(Replay replay, Progress.Task task) {
        Deque<Long> kept = new ArrayDeque<>();
        long start = System.nanoTime();
        long played = 0;
        LongConsumer writer = replay.writer();
        for (Segment segment : replay.segments()) {
            for (long gps = segment.start(); gps < segment.end(); gps++, played++) {
                long due = speed == 0 ? 0 : (long) (played * 1e9 / speed);
                while (System.nanoTime() - start < due) {
                    LockSupport.parkNanos(due - (System.nanoTime() - start));
                }
                writer.accept(gps);
                if (keep > 0 && kept.add(gps) && kept.size() > keep) {
                    replay.delete(kept.removeFirst());
                }
                task.advance(1);
            }
        }
    }
}
