package org.madgrav.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.madgrav.engine.coherent.ranking.CoherentModel;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.scoring.Standardisation;

/** A model's card, for people. */
final class ModelText {
    private ModelText() {}

    static String of(Model model, boolean withSettings) {
        Optional<PaperModel> paper = model.file(PaperModel.FILE).map(any -> PaperModel.in(model));
        Optional<CoherentModel> coherent = model.file(CoherentModel.FILE).map(any -> CoherentModel.in(model));
        List<String> lines = new ArrayList<>(List.of("Model:    " + model.name()));
        paper.ifPresent(part -> lines.addAll(describe(part, PaperModel.networksIn(model))));
        coherent.ifPresent(part -> lines.addAll(describe(part)));
        if (withSettings) {
            lines.addAll(List.of("", "# The settings that it brings"));
            lines.addAll(model.settings().lines().toList());
            paper.ifPresent(part -> addRecipe("# Its recipe", part.card(), lines));
            coherent.ifPresent(part -> addRecipe("# The recipe of its coherent profile", part.card(), lines));
        }
        // A card is someone else's text, and must not steer the terminal.
        return lines.stream()
                .map(line -> line.replaceAll("\\p{Cc}", " ") + "\n")
                .collect(Collectors.joining());
    }

    private static List<String> describe(PaperModel paper, TrainedNetworks networks) {
        ModelCard card = paper.card();
        List<String> lines = new ArrayList<>(List.of(
                "Hash:     " + networks.hash(),
                "Origin:   " + card.origin(),
                "Data:     " + card.data(),
                "Seed:     " + card.recipe().getOrDefault("training.seed", "not recorded"),
                "Networks: an autoencoder"
                        + (networks.autoencoder().bottleneck().isPresent() ? " with a bottleneck" : "")
                        + ", a glitch arm of " + networks.glitchArm().size() + " seeds, and two specialists",
                "Error in noise: H1 " + level(paper.noiseH1()) + ", L1 " + level(paper.noiseL1())));
        paper.settings()
                .lines()
                .filter(line -> line.startsWith("cuts."))
                .forEach(line -> lines.add("Derived:  " + line));
        lines.addAll(efficiency(card, "the trigger"));
        return lines;
    }

    private static List<String> describe(CoherentModel coherent) {
        List<String> lines = new ArrayList<>(List.of(
                "",
                "Its coherent profile",
                "Hash:     " + coherent.hash(),
                "Origin:   " + coherent.card().origin(),
                "Data:     " + coherent.card().data(),
                "Trees:    " + coherent.trees().count() + " of depth "
                        + coherent.trees().depth() + ", on "
                        + coherent.features().size() + " features"));
        lines.addAll(efficiency(coherent.card(), "the floor on ln_lambda"));
        return lines;
    }

    private static void addRecipe(String heading, ModelCard card, List<String> lines) {
        lines.addAll(List.of("", heading));
        card.recipe().forEach((key, value) -> lines.add(key + " = " + value));
    }

    private static List<String> efficiency(ModelCard card, String threshold) {
        List<String> lines = new ArrayList<>();
        for (ModelCard.Efficiency row : card.efficiency()) {
            if (lines.isEmpty()) {
                lines.add("");
                lines.add("Simulated validation signals that pass " + threshold + ", as do "
                        + Numbers.significant(100 * row.noisePairShare(), 2) + "% of noise pairs:");
            }
            lines.add(String.format(
                    Locale.ROOT,
                    "  SNR %5.1f to %5.1f: %3.0f%% of %d",
                    row.lowestSnr(),
                    row.highestSnr(),
                    100.0 * row.triggered() / row.injections(),
                    row.injections()));
        }
        return lines;
    }

    private static String level(Standardisation noise) {
        return Numbers.significant(noise.mean(), 4) + " ± " + Numbers.significant(noise.spread(), 4);
    }
}
