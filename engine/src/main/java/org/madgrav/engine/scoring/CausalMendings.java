package org.madgrav.engine.scoring;

import java.util.Optional;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.RecentCache;

/** Mends each window from the strain that ends with it, so the result is the same whenever it is asked for. Thread-safe. */
public final class CausalMendings implements ScoredStrain.Mendings {
    /** The data in which the quietest second is sought, and from which a hole's spectrum is estimated. */
    private static final int SECONDS = 16;

    private static final int WINDOWS_KEPT = 32;

    private record Key(Detector detector, long gps) {}

    private final Observation data;
    private final Screening screening;
    private final Pool<double[]> buffers = new Pool<>(() -> new double[SECONDS * Window.RATE_HZ]);
    private final Pool<Mender> menders;

    /** Empty for a window that cannot be scored. */
    private final RecentCache<Key, Optional<Mending>> recent = new RecentCache<>(WINDOWS_KEPT);

    /** The strain must be readable at any time, as NaN where there is none. */
    public CausalMendings(Observation data, FrontEnd frontEnd) {
        this.data = data;
        screening = frontEnd.blocks().screening();
        menders = new Pool<>(() -> new Mender(frontEnd));
    }

    public boolean isUsable(Detector detector, long gps) {
        return recent.get(new Key(detector, gps), this::mend).isPresent();
    }

    @Override
    public Mending at(Detector detector, long gps) {
        return recent.get(new Key(detector, gps), this::mend).orElse(Mending.NONE);
    }

    private Optional<Mending> mend(Key key) {
        long end = Window.around(key.gps).end();
        Segment span = new Segment(end - SECONDS, end);
        return buffers.with(samples -> {
            data.strain(key.detector).read(span, samples);
            if (screening.endsWell(samples, SECONDS)) {
                return Optional.of(Mending.NONE);
            }
            Mender.Mended mended = menders.with(mender -> mender.mend(data, key.detector, span, samples));
            return mended.isUsable(key.gps) ? Optional.of(mended.mending()) : Optional.empty();
        });
    }
}
