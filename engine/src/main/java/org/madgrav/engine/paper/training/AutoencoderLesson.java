package org.madgrav.engine.paper.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.paper.backprop.Loss;
import org.madgrav.engine.paper.backprop.Network;
import org.madgrav.engine.paper.backprop.Parameters;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;
import org.madgrav.engine.tiles.Tile;

/** Either stage of the autoencoder: to reconstruct noise, and then also to fail on signals by a margin. */
final class AutoencoderLesson implements Lesson {
    /** The 3σ point of validation noise, above which injections are counted. */
    private static final double COUNTED_SIGMA = 3;

    /** The settings that both stages share. */
    record Design(int bottleneck, double dropout, double glitchShare) {
        static Design from(Settings settings) {
            return new Design(
                    settings.integer("training.autoencoder.bottleneck", 0, 128),
                    settings.number("training.autoencoder.dropout", 0, 0.9),
                    settings.number("training.autoencoder.glitch-share", 0, 1));
        }
    }

    /** The second stage's settings: the paper's m and λ, and which signals it sees. */
    record Margin(
            double ratio,
            double weight,
            boolean perTile,
            boolean jointBatches,
            List<Population> populations,
            double minSnr) {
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

        Loss loss(double[] signalErrors, Loss noise) {
            double target = ratio * noise.value();
            return perTile
                    ? Loss.marginOfEach(signalErrors, target, weight)
                    : Loss.marginOfMean(signalErrors, target, weight);
        }

        List<Twins> select(Examples examples) {
            List<Twins> kept = examples.scenes().stream()
                    .filter(scene -> populations.contains(scene.population()))
                    .flatMap(scene -> Stream.of(scene.h1(), scene.l1()))
                    .filter(twins -> twins.snr() >= minSnr)
                    .toList();
            if (kept.size() < 2) {
                throw new BadInputException(
                        "training.margin", "too few injections have these populations and this min-detector-snr");
            }
            return kept;
        }
    }

    private final Classroom room;
    private final Course course;
    private final Design design;
    private final Margin margin;
    private final Network network;
    private final Deck<Twins> deck;
    private final List<Twins> heldOut;

    AutoencoderLesson(Classroom room, Course course, Design design, Margin margin) {
        this.room = room;
        this.course = course;
        this.design = design;
        this.margin = margin;
        network = Network.autoencoder(
                Tile.ROWS, Tile.COLUMNS, design.bottleneck, design.dropout, room.seed(), room.kernels());
        deck = new Deck<>(margin.select(room.training()), room.seed(), course.name());
        heldOut = course.forValidation(margin.select(room.validation()));
    }

    @Override
    public Parameters parameters() {
        return network.parameters();
    }

    @Override
    public int examples() {
        return deck.size();
    }

    @Override
    public double study(long step) {
        Draws draws = new Draws(room.seed(), course.name() + " step", step);
        List<Twins> batch = deck.deal(step, course.batch());
        List<Example> glitches = room.training().glitches();
        List<Example> noise = batch.stream()
                .map(twins -> !glitches.isEmpty() && draws.uniform(0, 1) < design.glitchShare
                        ? draws.oneOf(glitches)
                        : twins.noise())
                .toList();
        List<Example> signals = batch.stream().map(Twins::signal).toList();
        if (margin.jointBatches) {
            List<Example> both = new ArrayList<>(noise);
            both.addAll(signals);
            Network.Pass pass = forward(both, draws);
            Loss ofNoise = Loss.mean(Arrays.copyOf(pass.results(), noise.size()));
            Loss loss =
                    ofNoise.plus(margin.loss(Arrays.copyOfRange(pass.results(), noise.size(), both.size()), ofNoise));
            pass.backward(loss.derivatives());
            return loss.value();
        }
        Network.Pass noisePass = forward(noise, draws);
        Loss ofNoise = Loss.mean(noisePass.results());
        noisePass.backward(ofNoise.derivatives());
        if (margin.equals(Margin.NONE)) {
            return ofNoise.value();
        }
        Network.Pass signalPass = forward(signals, draws);
        Loss ofSignals = margin.loss(signalPass.results(), ofNoise);
        if (ofSignals.value() > 0) {
            signalPass.backward(ofSignals.derivatives());
        }
        return ofNoise.value() + ofSignals.value();
    }

    private Network.Pass forward(List<Example> batch, Draws draws) {
        return network.forward(batch.size(), i -> new float[][] {batch.get(i).tile()}, draws, room.workers());
    }

    @Override
    public Marks examine(Map<String, Tensor> state) {
        double[] noise = room.errors(state, heldOut.stream().map(Twins::noise).toList(), room.workers());
        Loss ofNoise = Loss.mean(noise);
        if (margin.equals(Margin.NONE)) {
            return new Marks(ofNoise.value(), -ofNoise.value());
        }
        double[] signals =
                room.errors(state, heldOut.stream().map(Twins::signal).toList(), room.workers());
        Standardisation level = Loudness.levelOf(noise);
        long counted = Arrays.stream(signals)
                .filter(error -> error > level.mean() + COUNTED_SIGMA * level.spread())
                .count();
        return new Marks(ofNoise.value() + margin.loss(signals, ofNoise).value(), (double) counted / signals.length);
    }
}
