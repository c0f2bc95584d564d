package org.madgrav.engine.ranking;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The count N of slid events against rank, as steps from the loudest down. Each array holds what a step adds.
 *
 * <p>An event counts w = S̄/s, if it was looked for in s slides and the run's seconds have S̄ on average. Events that
 * share a window are not independent, so Var N = Σ_H (Σw)² + Σ_L (Σw)² − Σw², with the inner sums over each window's events.
 *
 * @param variances of N
 * @param windowsH1 the distinct windows behind N, counting neighbours as one; NaN where they were not recorded
 */
public record Background(
        double years, float[] ranks, double[] weights, double[] variances, float[] windowsH1, float[] windowsL1) {
    /** Up to here each event is a step. A further step adds a thousandth to N, and has the rank of its loudest event. */
    private static final int SINGLE_STEPS = 5000;

    private static final double STEP_GROWTH = 1.001;

    /** A glitch can be loud in several windows in a row, so those in the same 8 s count as one. */
    private static final int SHARED_SECONDS = 8;

    /** Of events that are taken as independent, and whose windows are not known. */
    public Background(double years, float[] ranks, double[] weights) {
        this(
                years,
                ranks,
                weights,
                Arrays.stream(weights).map(weight -> weight * weight).toArray(),
                unknown(ranks.length),
                unknown(ranks.length));
    }

    private static float[] unknown(int steps) {
        float[] windows = new float[steps];
        Arrays.fill(windows, Float.NaN);
        return windows;
    }

    /** The events must be loudest first. */
    static Background of(List<SlidEvent> events, double meanSlides, double years) {
        Map<Long, Double> inH1 = new HashMap<>();
        Map<Long, Double> inL1 = new HashMap<>();
        List<double[]> steps = new ArrayList<>();
        double count = 0;
        double countAtStep = 0;
        for (SlidEvent event : events) {
            if (steps.size() < SINGLE_STEPS || count > STEP_GROWTH * countAtStep) {
                steps.add(new double[] {event.rank(), 0, 0, 0, 0});
                countAtStep = count;
            }
            double weight = meanSlides / event.slidesUsed();
            double sharingH1 = inH1.merge(event.gpsH1() / SHARED_SECONDS, weight, Double::sum) - weight;
            double sharingL1 = inL1.merge(event.gpsL1() / SHARED_SECONDS, weight, Double::sum) - weight;
            double[] step = steps.get(steps.size() - 1);
            step[1] += weight;
            step[2] += weight * (weight + 2 * (sharingH1 + sharingL1));
            step[3] += sharingH1 == 0 ? 1 : 0;
            step[4] += sharingL1 == 0 ? 1 : 0;
            count += weight;
        }
        return ofSteps(years, steps);
    }

    /** The events and the time of backgrounds from different data. */
    public static Background pooled(List<Background> parts) {
        return ofSteps(
                parts.stream().mapToDouble(Background::years).sum(),
                parts.stream()
                        .flatMap(part -> IntStream.range(0, part.ranks.length).mapToObj(i -> new double[] {
                            part.ranks[i], part.weights[i], part.variances[i], part.windowsH1[i], part.windowsL1[i]
                        }))
                        .sorted(Comparator.comparingDouble(step -> -step[0]))
                        .toList());
    }

    /** The first release stored neither variances nor windows, and took every event as independent. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Background read(JsonNode stored) {
        if (!stored.path("years").isNumber()
                || stored.path("ranks").size() != stored.path("weights").size()) {
            throw new IllegalArgumentException("a background needs years, and a weight for each rank");
        }
        return ofSteps(
                stored.path("years").asDouble(),
                IntStream.range(0, stored.path("ranks").size())
                        .mapToObj(i -> {
                            double weight = stored.path("weights").path(i).asDouble();
                            return new double[] {
                                stored.path("ranks").path(i).asDouble(),
                                weight,
                                stored.path("variances").path(i).asDouble(weight * weight),
                                stored.path("windows_h1").path(i).asDouble(Double.NaN),
                                stored.path("windows_l1").path(i).asDouble(Double.NaN)
                            };
                        })
                        .toList());
    }

    /** A step is the record's five arrays' values, in their order. */
    private static Background ofSteps(double years, List<double[]> steps) {
        int size = steps.size();
        Background made = new Background(
                years, new float[size], new double[size], new double[size], new float[size], new float[size]);
        for (int i = 0; i < size; i++) {
            double[] step = steps.get(i);
            made.ranks[i] = (float) step[0];
            made.weights[i] = step[1];
            made.variances[i] = step[2];
            made.windowsH1[i] = (float) step[3];
            made.windowsL1[i] = (float) step[4];
        }
        return made;
    }

    /** The rate of events at least this loud, for a candidate from other data. Empty if there were no slides. */
    public Optional<Rate> rate(float rank) {
        return new RateCurve(this).at(rank, 1);
    }
}
