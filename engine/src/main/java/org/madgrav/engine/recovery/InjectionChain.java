package org.madgrav.engine.recovery;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.injections.Injection;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.ranking.Vetoes;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Rescorer;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.work.Workers;

/**
 * Puts one injection through the search: the same 1 s grid, spectra, clustering and cuts. The windows whose tiles it
 * can reach are scored again, and their neighbours keep their stored scores, so that a nearby glitch can swallow it.
 * Serves one thread.
 */
public final class InjectionChain {
    /** Windows to each side that may join the injection's chain. */
    private static final int NEIGHBOURS = 16;

    /** A chirp that lasts longer than this also shows two tiles before its peak. */
    private static final int LONG_CHIRP_SECONDS = 8;

    /** An injection whose peak in H1 is {@code offset} seconds, at most a half, from the window at {@code gps}. */
    public record Placed(Injection injection, long gps, double offset) {}

    /** The trigger that an injection made, and what became of it. */
    public record Recovered(Coincidence pair, Status status) {}

    private final ScoredRun run;
    private final Rescorer rescorer;
    private final StoredWindows stored;

    public InjectionChain(ScoredRun run) {
        this.run = run;
        rescorer = new Rescorer(run.source().frontEnd());
        stored = run.newWindows();
    }

    /** The injection's window of highest σ_net, with all that is measured of it, whether or not it triggers. */
    public Coincidence loudest(Placed placed, Fold fold) {
        Neighbourhood near = rescore(placed, fold);
        int best = Arrays.stream(near.own)
                .mapToObj(near.table::indexFrom)
                .max(Comparator.comparingDouble(i ->
                        Coincidence.of(near.table, Coincidence.ZERO_LAG, i, i).sigmaNet()))
                .orElseThrow();
        return near.pairing.score(near.table, best);
    }

    public Optional<Recovered> recover(Placed placed, Fold fold) {
        Neighbourhood near = rescore(placed, fold);
        Vetoes vetoes = fold.selection().vetoes(near.strain, near.table, Workers.inline());
        return near
                .pairing
                .triggers(near.table, SlideBlock.zeroLag(near.table.size()).get(0))
                .stream()
                .filter(pair -> Arrays.binarySearch(near.own, pair.gpsH1()) >= 0)
                .max(Comparator.comparingDouble(Coincidence::sigmaNet))
                .map(pair -> new Recovered(pair, vetoes.apply(List.of(pair)).get(0)));
    }

    /**
     * The few seconds around an injection, as the search would have scored them. Valid until the next is made.
     *
     * @param own the windows whose trigger counts as the injection's
     */
    private record Neighbourhood(ScoredStrain strain, ScoreTable table, long[] own, Pairing pairing) {}

    private Neighbourhood rescore(Placed placed, Fold fold) {
        Observation quiet = run.strain().data();
        ScoredStrain strain =
                run.strain().with(quiet.with(detector -> new Injected(quiet.strain(detector), detector, placed)));
        ScoreTable table = run.tableAround(placed.gps, NEIGHBOURS).where(fold.holds());
        int inBand = placed.injection.parameters().population().secondsInBand();
        int lead = inBand > LONG_CHIRP_SECONDS ? 2 : 1;
        long first =
                placed.gps - Math.max(lead, Math.min(inBand, fold.selection().inspiralSeconds()));
        long[] touched = Arrays.stream(table.gps())
                .filter(gps -> gps >= first && gps <= placed.gps + 1)
                .toArray();
        long[] own =
                Arrays.stream(touched).filter(gps -> gps >= placed.gps - lead).toArray();
        Batch batch = rescorer.score(strain, touched, touched);
        for (Detector detector : Detector.values()) {
            for (int i = 0; i < touched.length; i++) {
                table.of(detector)
                        .set(
                                table.indexFrom(touched[i]),
                                batch.scores(detector),
                                i,
                                strain.levels().of(detector));
            }
        }
        StoredWindows windows = (detector, gps) -> {
            int found = Arrays.binarySearch(touched, gps);
            return found < 0 ? stored.find(detector, gps) : new StoredWindows.Place(batch.scores(detector), found);
        };
        return new Neighbourhood(strain, table, own, fold.selection().newPairing(windows, false));
    }

    private record Injected(StrainSource quiet, Detector detector, Placed placed) implements StrainSource {
        @Override
        public List<Segment> segments() {
            return quiet.segments();
        }

        @Override
        public void read(Segment span, double[] into) {
            quiet.read(span, into);
            long whole = (long) Math.floor(placed.offset);
            placed.injection.addTo(detector, into, span, placed.gps + whole, placed.offset - whole);
        }

        @Override
        public String describe(long gps) {
            return quiet.describe(gps);
        }
    }
}
