package org.madgrav.engine.paper.training;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Safetensors;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Workers;

/** The trained autoencoder's σ for every noise example, and for the held-out signals. */
final class ExampleSigmas {
    private static final double[] SNR_EDGES = {0, 8, 10, 12, 15, 20, 30, 1e4};

    private final Examples validation;
    private final Map<Example, Float> errors = new HashMap<>();
    private final Standardisation h1;
    private final Standardisation l1;

    /** Scores the examples with the autoencoder, unless {@code file} already holds their errors. */
    ExampleSigmas(TrainingContext context, Map<String, Tensor> autoencoder, Path file, Workers workers) {
        validation = context.validation();
        Stream<Example> signals = validation.windows().map(NoiseAndSignal::signal);
        List<Example> examples = Stream.concat(
                        Stream.concat(background(context.training()), background(validation)), signals)
                .toList();
        if (!Files.exists(file)) {
            double[] found = context.errors(autoencoder, examples, workers);
            Tensor tensor = new Tensor(new int[] {found.length}, new float[found.length]);
            IntStream.range(0, found.length).forEach(i -> tensor.values()[i] = (float) found[i]);
            AtomicFiles.write(file, new Safetensors(Map.of("errors", tensor), Map.of("format_version", "1")).bytes());
        }
        Tensor stored = TrainingRun.readTensors(file).tensors().get("errors");
        if (stored == null || stored.values().length != examples.size()) {
            throw ExampleFile.damaged(file);
        }
        IntStream.range(0, stored.values().length).forEach(i -> errors.put(examples.get(i), stored.values()[i]));
        h1 = measure(Detector.H1);
        l1 = measure(Detector.L1);
    }

    private static Stream<Example> background(Examples examples) {
        return Stream.concat(examples.noise().stream(), examples.glitches().stream());
    }

    private Standardisation measure(Detector detector) {
        Standardisation standardisation = standardisationOf(validation.noise().stream()
                .filter(example -> example.detector() == detector)
                .mapToDouble(this::error)
                .toArray());
        if (standardisation.spread() == 0) {
            throw new BadInputException(
                    "the noise for validation", "gives the same error in every window of " + detector);
        }
        return standardisation;
    }

    /** The mean and standard deviation of the errors, from which σ = (error − mean) / standard deviation. */
    static Standardisation standardisationOf(double[] errors) {
        double mean = Arrays.stream(errors).average().orElseThrow();
        DoubleStream squares = Arrays.stream(errors).map(error -> (error - mean) * (error - mean));
        return new Standardisation(mean, Math.sqrt(squares.average().orElseThrow()));
    }

    Standardisation standardisation(Detector detector) {
        return detector.pick(h1, l1);
    }

    private float error(Example example) {
        return Objects.requireNonNull(errors.get(example));
    }

    double sigma(Example example) {
        return standardisation(example.detector()).sigma(error(example));
    }

    /** The noise and glitches whose σ is at least {@code low} and below {@code high}. */
    List<Example> between(Examples examples, double low, double high) {
        return background(examples)
                .filter(example -> sigma(example) >= low && sigma(example) < high)
                .toList();
    }

    /** The share of held-out injections above a threshold on σ_net = (σ_H + σ_L)/√2, by network SNR. */
    List<ModelCard.Efficiency> efficiency(double sigmaNet) {
        double sum = sigmaNet * Math.sqrt(2);
        List<InjectedEvent> events = validation.events();
        double[] noiseL1 =
                events.stream().mapToDouble(event -> sigma(event.l1().noise())).toArray();
        double noisePairs = events.stream()
                .mapToDouble(event -> sigma(event.h1().noise()))
                .map(h ->
                        (double) Arrays.stream(noiseL1).filter(l -> h + l > sum).count() / noiseL1.length)
                .average()
                .orElseThrow();
        Predicate<InjectedEvent> isFound =
                event -> sigma(event.h1().signal()) + sigma(event.l1().signal()) > sum;
        List<ModelCard.Efficiency> table = new ArrayList<>();
        for (int bin = 1; bin < SNR_EDGES.length; bin++) {
            double low = SNR_EDGES[bin - 1];
            double high = SNR_EDGES[bin];
            List<InjectedEvent> inBin = events.stream()
                    .filter(event -> event.networkSnr() >= low && event.networkSnr() < high)
                    .toList();
            if (!inBin.isEmpty()) {
                var snrs = inBin.stream().mapToDouble(InjectedEvent::networkSnr).summaryStatistics();
                double lowest = Math.rint(10 * snrs.getMin()) / 10;
                double highest = Math.rint(10 * snrs.getMax()) / 10;
                int found = (int) inBin.stream().filter(isFound).count();
                table.add(new ModelCard.Efficiency(lowest, highest, inBin.size(), found, noisePairs));
            }
        }
        return List.copyOf(table);
    }
}
