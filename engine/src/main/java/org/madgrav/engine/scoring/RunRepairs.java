package org.madgrav.engine.scoring;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.RecentCache;

/** The repairs that a run's stored blocks list. Whatever goes back to such a block's strain has it mended again, alike. */
final class RunRepairs implements ScoredStrain.Mendings {
    private static final int BLOCKS_KEPT = 64;

    private record Key(Detector detector, Block block) {}

    private final Observation observation;
    private final List<Repair> all;
    private final Set<Key> mended = new HashSet<>();
    private final Pool<Mender> menders;
    private final RecentCache<Key, Mending> recent = new RecentCache<>(BLOCKS_KEPT);

    RunRepairs(Observation observation, FrontEnd frontEnd, List<BlockScores> blocks) {
        this.observation = observation;
        menders = new Pool<>(() -> new Mender(frontEnd));
        all = blocks.stream().flatMap(block -> block.repairs().stream()).toList();
        for (BlockScores block : blocks) {
            block.repairs().forEach(repair -> mended.add(new Key(repair.detector(), block.block())));
        }
    }

    List<Repair> all() {
        return all;
    }

    @Override
    public Mending at(Detector detector, long gps) {
        Key key = new Key(detector, observation.plan().blockAt(gps));
        return mended.contains(key) ? recent.get(key, this::mendAgain) : Mending.NONE;
    }

    private Mending mendAgain(Key key) {
        Segment span = key.block.span();
        double[] samples = new double[(int) span.seconds() * Window.RATE_HZ];
        observation.strain(key.detector).read(span, samples);
        return menders.with(mender -> mender.mend(observation, key.detector, span, samples))
                .mending();
    }
}
