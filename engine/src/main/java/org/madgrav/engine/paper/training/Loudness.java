package org.madgrav.engine.paper.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.strain.Detector;

/** The trained autoencoder's σ for every noise example, and for the held-out signals. */
final class Loudness {
    private static final double[] SNR_EDGES = {0, 8, 10, 12, 15, 20, 30, 1e4};

    private final Examples validation;
    private final Map<Example, Float> errors = new HashMap<>();
    private final Standardisation h1;
    private final Standardisation l1;

    /** {@code values} are the errors of {@link #wanted}. */
    Loudness(Classroom room, float[] values) {
        validation = room.validation();
        List<Example> examples = wanted(room);
        IntStream.range(0, values.length).forEach(i -> errors.put(examples.get(i), values[i]));
        h1 = measure(Detector.H1);
        l1 = measure(Detector.L1);
    }

    static List<Example> wanted(Classroom room) {
        return Stream.of(
                        background(room.training()),
                        background(room.validation()),
                        room.validation().twins().map(Twins::signal))
                .flatMap(part -> part)
                .toList();
    }

    private static Stream<Example> background(Examples examples) {
        return Stream.concat(examples.noise().stream(), examples.glitches().stream());
    }

    private Standardisation measure(Detector detector) {
        Standardisation level = levelOf(validation.noise().stream()
                .filter(example -> example.detector() == detector)
                .mapToDouble(this::error)
                .toArray());
        if (level.spread() == 0) {
            throw new BadInputException(
                    "the noise for validation", "gives the same error in every window of " + detector);
        }
        return level;
    }

    static Standardisation levelOf(double[] errors) {
        double mean = Arrays.stream(errors).average().orElseThrow();
        return new Standardisation(
                mean,
                Math.sqrt(Arrays.stream(errors)
                        .map(error -> (error - mean) * (error - mean))
                        .average()
                        .orElseThrow()));
    }

    Standardisation level(Detector detector) {
        return detector.pick(h1, l1);
    }

    private float error(Example example) {
        return Objects.requireNonNull(errors.get(example));
    }

    double sigma(Example example) {
        return level(example.detector()).sigma(error(example));
    }

    /** The noise and glitches whose σ is at least {@code low} and below {@code high}. */
    List<Example> between(Examples examples, double low, double high) {
        return background(examples)
                .filter(example -> sigma(example) >= low && sigma(example) < high)
                .toList();
    }

    /** The share of held-out injections above a threshold on σ_net, by network SNR. */
    List<ModelCard.Efficiency> efficiency(double sigmaNet) {
        double sum = sigmaNet * Math.sqrt(2);
        List<Scene> scenes = validation.scenes();
        double[] noiseL1 =
                scenes.stream().mapToDouble(scene -> sigma(scene.l1().noise())).toArray();
        double noisePairs = scenes.stream()
                .mapToDouble(scene -> sigma(scene.h1().noise()))
                .map(h ->
                        (double) Arrays.stream(noiseL1).filter(l -> h + l > sum).count() / noiseL1.length)
                .average()
                .orElseThrow();
        List<ModelCard.Efficiency> table = new ArrayList<>();
        for (int bin = 1; bin < SNR_EDGES.length; bin++) {
            double low = SNR_EDGES[bin - 1];
            double high = SNR_EDGES[bin];
            List<Scene> inBin = scenes.stream()
                    .filter(scene -> scene.networkSnr() >= low && scene.networkSnr() < high)
                    .toList();
            var snrs = inBin.stream().mapToDouble(Scene::networkSnr).summaryStatistics();
            long found = inBin.stream()
                    .filter(scene ->
                            sigma(scene.h1().signal()) + sigma(scene.l1().signal()) > sum)
                    .count();
            if (!inBin.isEmpty()) {
                table.add(new ModelCard.Efficiency(
                        Math.rint(10 * snrs.getMin()) / 10,
                        Math.rint(10 * snrs.getMax()) / 10,
                        inBin.size(),
                        (int) found,
                        noisePairs));
            }
        }
        return List.copyOf(table);
    }
}
