package org.madgrav.engine.coherent.chirplets;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.work.RecentCache;

/**
 * The chirplets that a fit may visit, and the steps between them. Every other value of each coordinate makes the seeds.
 * Immutable, and shared between threads.
 */
public final class ChirpletGrid {
    /** A step to another chirplet, and how much later that one's centre is when both follow the same track. */
    record Step(int chirplet, int samples) {}

    /** The chirplets of one width and frequency, which are consecutive and in order of lean. */
    private record Cell(Chirplet upright, int first, int count) {}

    /** Between frequencies, in widths. */
    private static final double SPACING = 0.5;

    private static final double LOWEST_OVER_BAND = 1.3;
    private static final double HIGHEST_OVER_BAND = 0.88;
    private static final int MOST_CHIRPLETS = 1 << 16;
    private static final RecentCache<CoherentSettings, ChirpletGrid> KNOWN = new RecentCache<>(2);

    public final CoherentSettings settings;
    final List<Chirplet> chirplets = new ArrayList<>();
    final List<PeakScan.Row> seeds = new ArrayList<>();
    final ChirpletFilter[] filters;
    final Step[][] steps;
    /** For each chirplet, the step to the upright one of its cell. */
    final Step[] uprights;

    public static ChirpletGrid of(CoherentSettings settings) {
        return KNOWN.get(settings, ChirpletGrid::new);
    }

    private ChirpletGrid(CoherentSettings settings) {
        this.settings = settings;
        List<List<Cell>> planes = new ArrayList<>();
        for (int w = 0; w < settings.widths().size(); w++) {
            planes.add(plane(settings.widths().get(w), (settings.widths().size() - w) % 2 == 0));
        }
        planes.removeIf(List::isEmpty);
        if (seeds.isEmpty() || chirplets.size() > MOST_CHIRPLETS) {
            throw new BadInputException(
                    "coherent.widths", "with this band and these leans, the chirplets are too few or too many");
        }
        filters = chirplets.stream()
                .map(chirplet -> ChirpletFilter.of(chirplet, settings))
                .toArray(ChirpletFilter[]::new);
        steps = new Step[filters.length][];
        uprights = new Step[filters.length];
        for (int w = 0; w < planes.size(); w++) {
            for (Cell cell : planes.get(w)) {
                link(cell, around(cell, planes, w));
            }
        }
    }

    private List<Cell> plane(double width, boolean seeded) {
        List<Cell> cells = new ArrayList<>();
        double lowestHz = LOWEST_OVER_BAND * settings.bandHz().low();
        double span = StrictMath.log(HIGHEST_OVER_BAND * settings.bandHz().high() / lowestHz);

        for (int f = 0; f * SPACING * width <= span; f++) {
            double hertz = lowestHz * StrictMath.exp(f * SPACING * width);
            boolean leans = width >= settings.leastLeaningWidth() && hertz <= settings.highestLeaningHz();
            int reach = leans ? settings.leans().size() : 0;
            int first = chirplets.size();
            for (int l = -reach; l <= reach; l++) {
                Chirplet chirplet = new Chirplet(
                        hertz,
                        width,
                        l == 0 ? 0 : Integer.signum(l) * settings.leans().get(Math.abs(l) - 1));
                if (fits(chirplet)) {
                    if (seeded && f % 2 == 0 && l % 2 == 0) {
                        seeds.add(PeakScan.Row.of(chirplets.size(), chirplet, settings));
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

    /** Whether most of it lies within a chirplet's reach. */
    private static boolean fits(Chirplet chirplet) {
        double lowHz = chirplet.frequencyHz() * StrictMath.exp(-chirplet.width() / 2);
        return 3 * chirplet.uprightSeconds() <= Chirplet.REACH_SECONDS && chirplet.fade(lowHz) == 1;
    }

    /** The cell itself, those beside it in frequency, and the nearest two of each neighbouring width. */
    private static List<Cell> around(Cell cell, List<List<Cell>> planes, int plane) {
        Comparator<Cell> nearest = Comparator.comparingDouble(other -> Math.max(
                other.upright.frequencyHz() / cell.upright.frequencyHz(),
                cell.upright.frequencyHz() / other.upright.frequencyHz()));
        return IntStream.rangeClosed(Math.max(0, plane - 1), Math.min(planes.size() - 1, plane + 1))
                .boxed()
                .flatMap(w -> planes.get(w).stream().sorted(nearest).limit(w == plane ? 3 : 2))
                .toList();
    }

    private void link(Cell cell, List<Cell> around) {
        for (int from = cell.first; from < cell.first + cell.count; from++) {
            Set<Integer> targets = new TreeSet<>();
            for (Cell other : around) {
                int same = nearestSweep(other, chirplets.get(from).sweep());
                int reach = other.equals(cell) ? 2 : 0;
                IntStream.range(
                                Math.max(other.first, same - reach),
                                Math.min(other.first + other.count, same + reach + 1))
                        .forEach(targets::add);
            }
            targets.remove(from);
            int origin = from;
            steps[from] = targets.stream().map(to -> step(origin, to)).toArray(Step[]::new);
            uprights[from] = step(from, nearestSweep(cell, 0));
        }
    }

    private int nearestSweep(Cell cell, double sweep) {
        return IntStream.range(cell.first, cell.first + cell.count)
                .boxed()
                .min(Comparator.comparingDouble(i -> Math.abs(chirplets.get(i).sweep() - sweep)))
                .orElseThrow();
    }

    private Step step(int from, int to) {
        Chirplet a = chirplets.get(from);
        Chirplet b = chirplets.get(to);
        double sharedHz = Math.sqrt(a.frequencyHz() * b.frequencyHz());
        return new Step(to, (int) Math.round(Trace.RATE_HZ * (a.delaySeconds(sharedHz) - b.delaySeconds(sharedHz))));
    }
}
