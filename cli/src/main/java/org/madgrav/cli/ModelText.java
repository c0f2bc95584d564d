package org.madgrav.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.scoring.Standardisation;

/** A model's card, for people. */
final class ModelText {
    private ModelText() {}

    static String of(PaperModel stored, String name, boolean withSettings) {
        TrainedNetworks model = stored.model(name);
        ModelCard card = stored.card();
        List<String> lines = new ArrayList<>(List.of(
                "Model:    " + name,
                "Hash:     " + model.hash(),
                "Origin:   " + card.origin(),
                "Data:     " + card.data(),
                "Seed:     " + card.recipe().getOrDefault("training.seed", "not recorded"),
                "Networks: an autoencoder" + (model.autoencoder().bottleneck().isPresent() ? " with a bottleneck" : "")
                        + ", a glitch arm of " + model.glitchArm().size() + " seeds, and two specialists",
                "Error in noise: H1 " + level(stored.noiseH1()) + ", L1 " + level(stored.noiseL1())));
        stored.settings()
                .lines()
                .filter(line -> line.startsWith("cuts."))
                .forEach(line -> lines.add("Derived:  " + line));
        lines.addAll(efficiency(card, "the trigger"));
        stored.coherent().ifPresent(coherent -> {
            lines.addAll(List.of(
                    "",
                    "Its coherent profile",
                    "Hash:     " + coherent.hash(),
                    "Origin:   " + coherent.card().origin(),
                    "Data:     " + coherent.card().data(),
                    "Trees:    " + coherent.trees().count() + " of depth "
                            + coherent.trees().depth() + ", on "
                            + coherent.features().size() + " features"));
            lines.addAll(efficiency(coherent.card(), "the floor on ln_lambda"));
        });
        if (withSettings) {
            lines.addAll(List.of("", "# The settings that it brings"));
            lines.addAll(stored.settings().lines().toList());
            lines.addAll(List.of("", "# Its recipe"));
            card.recipe().forEach((key, value) -> lines.add(key + " = " + value));
            stored.coherent().ifPresent(coherent -> {
                lines.addAll(List.of("", "# The recipe of its coherent profile"));
                coherent.card().recipe().forEach((key, value) -> lines.add(key + " = " + value));
            });
        }
        // A card is someone else's text, and must not steer the terminal.
        return lines.stream()
                .map(line -> line.replaceAll("\\p{Cc}", " ") + "\n")
                .collect(Collectors.joining());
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
