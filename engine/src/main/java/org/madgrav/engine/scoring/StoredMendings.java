package org.madgrav.engine.scoring;

import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.RecentCache;

/** Mends a block's strain again, just as when it was scored, if its stored scores list any repair. Thread-safe. */
final class StoredMendings implements ScoredStrain.Mendings {
    private static final int KEPT = 96;

    private record Key(Detector detector, Block block) {}

    private final ScoredRun.Source source;
    private final Pool<Mender> menders;
    private final RecentCache<Key, Mending> recent = new RecentCache<>(KEPT);

    StoredMendings(ScoredRun.Source source) {
        this.source = source;
        menders = new Pool<>(() -> new Mender(source.frontEnd()));
    }

    @Override
    public Mending at(Detector detector, long gps) {
        return recent.get(new Key(detector, source.observation().plan().blockAt(gps)), this::mendAgain);
    }

    private Mending mendAgain(Key key) {
        if (source.store().summaries(key.block).repairs().stream()
                .noneMatch(repair -> repair.detector() == key.detector)) {
            return Mending.NONE;
        }
        Segment span = key.block.span();
        double[] samples = new double[(int) span.seconds() * Window.RATE_HZ];
        source.observation().strain(key.detector).read(span, samples);
        return menders.with(mender -> mender.mend(source.observation(), key.detector, span, samples))
                .mending();
    }
}
