package org.madgrav.engine.search;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.report.TriggerTables;
import org.madgrav.engine.report.Verdict;
import org.slf4j.LoggerFactory;

/** Keeps a table of a long search's candidates up to date, each ranked against the chunks that are done. Thread-safe. */
final class CandidatesSoFar implements Consumer<SearchedChunk> {
    private static final long LEAST_NANOS = TimeUnit.SECONDS.toNanos(20);

    /** However long ranking takes, it gets at most one part in this many of one thread's time. */
    private static final int TIME_SHARE = 50;

    private static final int MOST_ROWS = 1000;

    private final Path file;
    private final int chunks;
    private final Function<List<SearchedChunk>, Ranked> ranking;
    private final List<SearchedChunk> done = new ArrayList<>();
    private long dueNanos;

    CandidatesSoFar(Path file, int chunks, Function<List<SearchedChunk>, Ranked> ranking) {
        this.file = file;
        this.chunks = chunks;
        this.ranking = ranking;
        dueNanos = System.nanoTime();
    }

    @Override
    public synchronized void accept(SearchedChunk chunk) {
        done.add(chunk);
        long start = System.nanoTime();
        if (start - dueNanos < 0 || done.size() >= chunks) {
            return;
        }
        List<Candidate> candidates = ranking.apply(done.stream()
                        .filter(one -> !one.windows().isEmpty())
                        .sorted(Comparator.comparingLong(
                                one -> one.windows().get(0).start()))
                        .toList())
                .candidates();
        TriggerTables.candidates(TriggerTables.Remarks.NONE)
                .write(file, candidates.stream().limit(MOST_ROWS).toList());
        candidates.stream()
                .findFirst()
                .ifPresent(best -> LoggerFactory.getLogger(CandidatesSoFar.class)
                        .info(
                                "{} of {} chunks done; of {} candidates so far the best is at GPS {}{}; see {}",
                                done.size(),
                                chunks,
                                candidates.size(),
                                best.trigger().pair().time(),
                                best.far()
                                        .map(rate -> ", with a false-alarm rate " + Verdict.rate(rate))
                                        .orElse(""),
                                file));
        long now = System.nanoTime();
        dueNanos = now + Math.max(LEAST_NANOS, TIME_SHARE * (now - start));
    }
}
