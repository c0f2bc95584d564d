package org.madgrav.engine.paper.training;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.backprop.BatchPass;
import org.madgrav.engine.paper.backprop.Loss;
import org.madgrav.engine.paper.backprop.Network;
import org.madgrav.engine.paper.backprop.Parameters;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;
import org.madgrav.engine.tiles.Tile;

/** Either stage of the autoencoder: to reconstruct noise, and then also to fail on signals by a margin. */
final class AutoencoderObjective implements Objective {
    /** The second stage's merit is the share of validation signals whose σ is above this. */
    private static final double COUNTED_SIGMA = 3;

    /** The settings that both stages share. */
    record Design(int bottleneck, double dropout, double glitchShare) implements Fields.Source {
        static Design from(Settings settings) {
            return new Design(
                    settings.integer("training.autoencoder.bottleneck", 0, 128),
                    settings.number("training.autoencoder.dropout", 0, 0.9),
                    settings.number("training.autoencoder.glitch-share", 0, 1));
        }

        @Override
        public Fields fields() {
            return new Fields("Design")
                    .with("bottleneck", bottleneck)
                    .with("dropout", dropout)
                    .with("glitchShare", glitchShare);
        }
    }

    /** The second stage's settings: the paper's m and λ, and which signals it sees. */
    record Margin(
            double ratio,
            double weight,
            boolean perTile,
            boolean jointBatches,
            List<Population> populations,
            double minSnr)
            implements Fields.Source {
        /** The first stage, which sees no signals. */
        static final Margin NONE = new Margin(0, 0, false, false, Population.MERGERS, 0);

        static Margin from(Settings settings) {
            String key = "training.margin.";
            return new Margin(
                    settings.number(key + "ratio", 1, 1e3),
                    settings.number(key + "weight", 1e-6, 1e3),
                    settings.flag(key + "per-tile"),
                    settings.flag(key + "joint-batches"),
                    settings.texts(key + "populations").stream()
                            .map(word -> Spelling.parse(key + "populations", word, Population.class))
                            .toList(),
                    settings.number(key + "min-detector-snr", 0, 1e4));
        }

        @Override
        public Fields fields() {
            // Keys spell the population low-mass as LOW_MASS.
            List<String> names = populations.stream()
                    .map(one -> one.label().toUpperCase(Locale.ROOT).replace('-', '_'))
                    .toList();
            return new Fields("Margin")
                    .with("ratio", ratio)
                    .with("weight", weight)
                    .with("perTile", perTile)
                    .with("jointBatches", jointBatches)
                    .with("populations", names)
                    .with("minSnr", minSnr);
        }

        /** λ·ReLU(m·noise error − signal error), with no gradient through the noise error. */
        Loss loss(double[] signalErrors, Loss noise) {
            double target = ratio * noise.value();
            return perTile
                    ? Loss.marginOfEach(signalErrors, target, weight)
                    : Loss.marginOfMean(signalErrors, target, weight);
        }

        List<NoiseAndSignal> select(Examples examples) {
            List<NoiseAndSignal> kept = examples.events().stream()
                    .filter(event -> populations.contains(event.population()))
                    .flatMap(event -> Stream.of(event.h1(), event.l1()))
                    .filter(windows -> windows.snr() >= minSnr)
                    .toList();
            if (kept.size() < 2) {
                throw new BadInputException(
                        "training.margin", "too few injections have these populations and this min-detector-snr");
            }
            return kept;
        }
    }

    private final TrainingContext context;
    private final Hyperparameters hyperparameters;
    private final Design design;
    private final Margin margin;
    private final Network network;
    private final ShuffledSampler<NoiseAndSignal> sampler;
    private final List<NoiseAndSignal> heldOut;

    AutoencoderObjective(TrainingContext context, Hyperparameters hyperparameters, Design design, Margin margin) {
        this.context = context;
        this.hyperparameters = hyperparameters;
        this.design = design;
        this.margin = margin;
        network = Network.autoencoder(
                Tile.ROWS, Tile.COLUMNS, design.bottleneck, design.dropout, context.seed(), context.kernels());
        sampler = new ShuffledSampler<>(margin.select(context.training()), context.seed(), hyperparameters.name());
        heldOut = hyperparameters.forValidation(margin.select(context.validation()));
    }

    @Override
    public Parameters parameters() {
        return network.parameters();
    }

    @Override
    public int examples() {
        return sampler.size();
    }

    @Override
    public double backpropagate(long step) {
        Draws draws = new Draws(context.seed(), hyperparameters.name() + " step", step);
        List<NoiseAndSignal> batch = sampler.batch(step, hyperparameters.batch());
        List<Example> glitches = context.training().glitches();
        List<Example> noise = batch.stream()
                .map(windows -> !glitches.isEmpty() && draws.uniform(0, 1) < design.glitchShare
                        ? draws.oneOf(glitches)
                        : windows.noise())
                .toList();
        List<Example> signals = batch.stream().map(NoiseAndSignal::signal).toList();
        if (margin.jointBatches) {
            BatchPass pass =
                    forward(Stream.concat(noise.stream(), signals.stream()).toList(), draws);
            double[] errors = pass.results();
            Loss ofNoise = Loss.mean(Arrays.copyOf(errors, noise.size()));
            Loss loss = ofNoise.plus(margin.loss(Arrays.copyOfRange(errors, noise.size(), errors.length), ofNoise));
            pass.backward(loss.derivatives());
            return loss.value();
        }
        BatchPass noisePass = forward(noise, draws);
        Loss ofNoise = Loss.mean(noisePass.results());
        noisePass.backward(ofNoise.derivatives());
        if (margin.equals(Margin.NONE)) {
            return ofNoise.value();
        }
        BatchPass signalPass = forward(signals, draws);
        Loss ofSignals = margin.loss(signalPass.results(), ofNoise);
        if (ofSignals.value() > 0) {
            signalPass.backward(ofSignals.derivatives());
        }
        return ofNoise.value() + ofSignals.value();
    }

    private BatchPass forward(List<Example> batch, Draws draws) {
        return network.forward(batch.size(), i -> new float[][] {batch.get(i).tile()}, draws, context.workers());
    }

    @Override
    public Validation validate(Map<String, Tensor> state) {
        double[] noise = context.errors(
                state, heldOut.stream().map(NoiseAndSignal::noise).toList(), context.workers());
        Loss ofNoise = Loss.mean(noise);
        if (margin.equals(Margin.NONE)) {
            return new Validation(ofNoise.value(), -ofNoise.value());
        }
        double[] signals = context.errors(
                state, heldOut.stream().map(NoiseAndSignal::signal).toList(), context.workers());
        Standardisation standardisation = ExampleSigmas.standardisationOf(noise);
        long counted = Arrays.stream(signals)
                .filter(error -> error > standardisation.mean() + COUNTED_SIGMA * standardisation.spread())
                .count();
        return new Validation(
                ofNoise.value() + margin.loss(signals, ofNoise).value(), (double) counted / signals.length);
    }
}
