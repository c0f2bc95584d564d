package org.madgrav.actors.node;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.live.LiveSearch;
import org.madgrav.engine.live.NodeSettings;
import org.madgrav.engine.live.frames.FrameFeed;
import org.madgrav.engine.strain.Detector;

/** Wakes when a frame appears, and passes it through the feed to the search. */
final class SearchLoop implements Loops.Loop {
    static final String NAME = "search";
    private static final long IDLE_MILLIS = 100;
    /** However large the folders grow, listing them takes at most one part in this many of the time. */
    private static final int SCAN_SHARE = 50;

    private final NodeSettings settings;
    private final FrameFeed feed;
    private final LiveSearch search;
    private final long scanNanos;
    private final NodeStatus status;
    private final WatchService watcher;
    private final Map<Detector, WatchKey> keys = new EnumMap<>(Detector.class);
    private long nextScanNanos = System.nanoTime();
    private boolean resumed;

    SearchLoop(NodeSettings settings, FrameFeed feed, LiveSearch search, double scanSeconds, NodeStatus status) {
        this.settings = settings;
        this.feed = feed;
        this.search = search;
        this.status = status;
        scanNanos = (long) (scanSeconds * 1e9);
        try {
            watcher = FileSystems.getDefault().newWatchService();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot watch folders (" + e.getMessage() + ")", e);
        }
    }

    @Override
    public boolean step() {
        if (!resumed) {
            search.resume(System.nanoTime());
            resumed = true;
        }
        boolean stirred = notice(watcher.poll());
        long now = System.nanoTime();
        if (watch() || now - nextScanNanos >= 0) {
            feed.scan(now);
            nextScanNanos = now + Math.max(scanNanos, SCAN_SHARE * (System.nanoTime() - now));
        }
        boolean worked = feed.step(System.nanoTime(), second -> {
            search.accept(second);
            status.beat(feed.cursor(), feed.lagSeconds(), true);
        });
        status.beat(feed.cursor(), feed.lagSeconds(), false);
        try {
            return worked || stirred || notice(watcher.poll(IDLE_MILLIS, TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** Takes up folders that have been made, or made again. Returns whether there were any. */
    private boolean watch() {
        boolean fresh = false;
        for (Detector detector : Detector.values()) {
            WatchKey key = keys.get(detector);
            Path folder = settings.frames(detector);
            if ((key == null || !key.isValid()) && Files.isDirectory(folder)) {
                try {
                    keys.put(
                            detector,
                            folder.register(
                                    watcher,
                                    StandardWatchEventKinds.ENTRY_CREATE,
                                    StandardWatchEventKinds.ENTRY_MODIFY));
                    fresh = true;
                } catch (IOException e) {
                    // The regular scans still find its frames.
                    keys.remove(detector);
                }
            }
        }
        return fresh;
    }

    private boolean notice(@Nullable WatchKey first) {
        for (WatchKey key = first; key != null; key = watcher.poll()) {
            Detector detector = key.equals(keys.get(Detector.H1)) ? Detector.H1 : Detector.L1;
            for (WatchEvent<?> event : key.pollEvents()) {
                if (event.context() instanceof Path name) {
                    feed.notice(detector, name.toString(), System.nanoTime());
                } else {
                    nextScanNanos = System.nanoTime();
                }
            }
            key.reset();
        }
        return first != null;
    }

    @Override
    public void close() {
        feed.close();
        try {
            watcher.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
