package org.madgrav.engine.coherent.chirplets;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.work.RecentCache;

/**
 * The bank of chirplets that a fit may visit, and the steps between neighbours. Every second width, frequency and chirp
 * rate forms the coarse grid on which a window's peak is sought. Any sweeps are numbered after the chirplets. Shared
 * between threads.
 */
public final class ChirpletGrid {
    /** A move to another chirplet, whose centre is this many samples later if both follow one time-frequency track. */
    record Step(int chirplet, int samples) {}

    /** A chirplet's steps to its neighbours, and to the sine-Gaussian of the same width and frequency. */
    record Links(Step[] steps, Step toSineGaussian) {}

    /** The chirplets of one width and frequency. They are consecutive in the bank, in order of chirp rate. */
    private record Cell(Chirplet sineGaussian, int first, int count) {}

    /** The step in ln f between neighbouring frequencies, as a fraction of the width. */
    private static final double SPACING = 0.5;

    private static final double LOWEST_OVER_BAND = 1.3;
    private static final double HIGHEST_OVER_BAND = 0.88;
    private static final int MOST_CHIRPLETS = 1 << 16;
    private static final RecentCache<CoherentSettings, ChirpletGrid> KNOWN = new RecentCache<>(2);

    public final CoherentSettings settings;

    /** The chirplets, and then for each sweep the chirplet that is most like it. */
    final List<Chirplet> chirplets = new ArrayList<>();

    final PeakScan.Rows coarseSweeps;
    private final @Nullable SweepLattice lattice;
    private final int firstSweep;

    final PeakScan.Rows coarseRows;

    /** Made when first wanted, since a short search visits few. Two threads may make the same one, with the same result. */
    private final @Nullable ChirpletFilter[] filters;

    private final AtomicReferenceArray<Links> links;
    private final List<List<Cell>> planes = new ArrayList<>();

    public static ChirpletGrid of(CoherentSettings settings) {
        return KNOWN.get(settings, ChirpletGrid::new);
    }

    private ChirpletGrid(CoherentSettings settings) {
        this.settings = settings;
        List<PeakScan.Row> rows = new ArrayList<>();
        for (int w = 0; w < settings.widths().size(); w++) {
            planes.add(plane(settings.widths().get(w), (settings.widths().size() - w) % 2 == 0, rows));
        }
        coarseRows = PeakScan.Rows.of(rows);
        planes.removeIf(List::isEmpty);
        firstSweep = chirplets.size();
        lattice = settings.sweeps()
                .map(sweeps -> new SweepLattice(settings, sweeps))
                .orElse(null);
        List<PeakScan.Row> sweepRows = new ArrayList<>();
        for (SweepLattice.Point point : lattice == null ? List.<SweepLattice.Point>of() : lattice.points) {
            Chirplet likeness = point.band().likeness(point.sweep());
            if (point.coarse()) {
                sweepRows.add(PeakScan.Row.of(chirplets.size(), point.sweep(), 0, settings));
            }
            chirplets.add(likeness);
        }
        coarseSweeps = PeakScan.Rows.of(sweepRows);
        if (coarseRows.isEmpty() || chirplets.size() > MOST_CHIRPLETS) {
            throw new BadInputException(
                    "coherent.widths", "with this band and these leans, the chirplets are too few or too many");
        }
        filters = new ChirpletFilter[chirplets.size()];
        links = new AtomicReferenceArray<>(filters.length);
    }

    Shape shape(int chirplet) {
        return lattice == null || chirplet < firstSweep
                ? chirplets.get(chirplet)
                : lattice.points.get(chirplet - firstSweep).sweep();
    }

    ChirpletFilter filter(int chirplet) {
        ChirpletFilter filter = filters[chirplet];
        if (filter == null) {
            filter = ChirpletFilter.of(shape(chirplet), settings);
            filters[chirplet] = filter;
        }
        return filter;
    }

    /** Adds the chirplets of one width to the bank, and those of the coarse grid to {@code rows}. */
    private List<Cell> plane(double width, boolean coarse, List<PeakScan.Row> rows) {
        List<Cell> cells = new ArrayList<>();
        double lowestHz = LOWEST_OVER_BAND * settings.bandHz().low();
        double span = StrictMath.log(HIGHEST_OVER_BAND * settings.bandHz().high() / lowestHz);

        for (int f = 0; f * SPACING * width <= span; f++) {
            double hertz = lowestHz * StrictMath.exp(f * SPACING * width);
            boolean chirps = width >= settings.leastChirpingWidth() && hertz <= settings.highestChirpingHz();
            int reach = chirps ? settings.chirpRates().size() : 0;
            int first = chirplets.size();
            for (int l = -reach; l <= reach; l++) {
                Chirplet chirplet = new Chirplet(
                        hertz,
                        width,
                        l == 0 ? 0 : Integer.signum(l) * settings.chirpRates().get(Math.abs(l) - 1));
                if (fits(chirplet)) {
                    if (coarse && f % 2 == 0 && l % 2 == 0) {
                        rows.add(PeakScan.Row.of(chirplets.size(), chirplet, settings));
                    }
                    chirplets.add(chirplet);
                }
            }
            if (chirplets.size() > first) {
                cells.add(new Cell(new Chirplet(hertz, width, 0), first, chirplets.size() - first));
            }
        }
        return cells;
    }

    /** Whether the bulk of the chirplet arrives within {@link Chirplet#REACH_SECONDS} of its centre. */
    private static boolean fits(Chirplet chirplet) {
        double lowHz = chirplet.frequencyHz() * StrictMath.exp(-chirplet.width() / 2);
        return 3 * chirplet.sineGaussianSeconds() <= Chirplet.REACH_SECONDS && chirplet.fade(lowHz) == 1;
    }

    /** Returns the cell, its two neighbours in frequency, and the nearest two cells of each neighbouring width. */
    private static List<Cell> around(Cell cell, List<List<Cell>> planes, int plane) {
        Comparator<Cell> nearest = Comparator.comparingDouble(other -> Math.max(
                other.sineGaussian.frequencyHz() / cell.sineGaussian.frequencyHz(),
                cell.sineGaussian.frequencyHz() / other.sineGaussian.frequencyHz()));
        return IntStream.rangeClosed(Math.max(0, plane - 1), Math.min(planes.size() - 1, plane + 1))
                .boxed()
                .flatMap(w -> planes.get(w).stream().sorted(nearest).limit(w == plane ? 3 : 2))
                .toList();
    }

    /** Like the filters, made when first wanted. */
    Links links(int from) {
        Links known = links.get(from);
        if (known == null) {
            known = link(from);
            links.set(from, known);
        }
        return known;
    }

    private Links link(int from) {
        if (lattice != null && from >= firstSweep) {
            return new Links(
                    lattice.steps(from - firstSweep, firstSweep).toArray(Step[]::new),
                    new Step(nearestSineGaussian(chirplets.get(from)), 0));
        }
        for (int w = 0; w < planes.size(); w++) {
            for (Cell cell : planes.get(w)) {
                if (from < cell.first + cell.count) {
                    return link(from, cell, around(cell, planes, w));
                }
            }
        }
        throw new IndexOutOfBoundsException(from);
    }

    private Links link(int from, Cell cell, List<Cell> around) {
        Set<Integer> targets = new TreeSet<>();
        for (Cell other : around) {
            int same = nearestDispersion(other, chirplets.get(from).dispersion());
            int reach = other.equals(cell) ? 2 : 0;
            IntStream.range(Math.max(other.first, same - reach), Math.min(other.first + other.count, same + reach + 1))
                    .forEach(targets::add);
        }
        targets.remove(from);
        return new Links(
                targets.stream().map(to -> step(from, to)).toArray(Step[]::new),
                step(from, nearestDispersion(cell, 0)));
    }

    private int nearestSineGaussian(Chirplet to) {
        Cell nearest = planes.stream()
                .flatMap(List::stream)
                .min(Comparator.comparingDouble(cell -> Math.abs(cell.sineGaussian.frequencyHz() / to.frequencyHz() - 1)
                        + Math.abs(cell.sineGaussian.width() - to.width())))
                .orElseThrow();
        return nearestDispersion(nearest, 0);
    }

    private int nearestDispersion(Cell cell, double dispersion) {
        int nearest = cell.first;
        for (int i = cell.first + 1; i < cell.first + cell.count; i++) {
            if (Math.abs(chirplets.get(i).dispersion() - dispersion)
                    < Math.abs(chirplets.get(nearest).dispersion() - dispersion)) {
                nearest = i;
            }
        }
        return nearest;
    }

    private Step step(int from, int to) {
        Chirplet a = chirplets.get(from);
        Chirplet b = chirplets.get(to);
        double sharedHz = Math.sqrt(a.frequencyHz() * b.frequencyHz());
        return new Step(to, (int) Math.round(Trace.RATE_HZ * (a.delaySeconds(sharedHz) - b.delaySeconds(sharedHz))));
    }
}
