package org.madgrav.engine.models;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.madgrav.engine.coherent.ranking.CoherentModel;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Safetensors;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.paper.networks.Weights;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.scoring.Standardisation;

/** Our format for models, which docs/models.md describes. */
public final class ModelFormat {
    public static final String CARD = "model.json";
    public static final String WEIGHTS = "weights.safetensors";
    public static final String SETTINGS = "settings.conf";
    public static final String COHERENT = "coherent.json";
    private static final int VERSION = 1;
    private static final int MAX_BYTES = 1 << 28;

    /** Models come from other people, so they may set the method's numbers, and never a path or an address. */
    private static final Pattern SETTING =
            Pattern.compile("(#.*)?|(whitening|tile|specialists|coherence|coherent|centroid|trigger|cuts|ranking)"
                    + "\\.[a-z0-9.-]+ = ([\\w.+-]+|\"[\\w.+-]*\"|\\[[\\w\"., +-]*])");

    public record Index(
            int formatVersion,
            ModelCard card,
            Standardisation noiseH1,
            Standardisation noiseL1,
            Map<String, String> sha256) {}

    private ModelFormat() {}

    public static void write(PaperModel model, Path folder) {
        byte[] weights = model.weights().asSafetensors().bytes();
        byte[] settings = model.settings().getBytes(StandardCharsets.UTF_8);
        AtomicFiles.write(folder.resolve(WEIGHTS), weights);
        AtomicFiles.write(folder.resolve(SETTINGS), settings);
        Map<String, String> hashes =
                new TreeMap<>(Map.of(WEIGHTS, Digest.ofBytes(weights), SETTINGS, Digest.ofBytes(settings)));
        model.coherent().ifPresent(coherent -> {
            byte[] json = Json.render(coherent).getBytes(StandardCharsets.UTF_8);
            AtomicFiles.write(folder.resolve(COHERENT), json);
            hashes.put(COHERENT, Digest.ofBytes(json));
        });
        Json.write(folder.resolve(CARD), new Index(VERSION, model.card(), model.noiseH1(), model.noiseL1(), hashes));
    }

    public static PaperModel read(Path folder) {
        return read(name -> folder.resolve(name).toString(), name -> fileBytes(folder.resolve(name)));
    }

    public static PaperModel bundled() {
        return read(name -> "the bundled " + name, ModelFormat::resourceBytes);
    }

    private static PaperModel read(Function<String, String> title, Function<String, byte[]> content) {
        String card = title.apply(CARD);
        Index index = Json.parse(card, content.apply(CARD), Index.class, VERSION);
        Function<String, byte[]> checked = name -> {
            byte[] bytes = content.apply(name);
            if (!Digest.ofBytes(bytes).equals(index.sha256().get(name))) {
                throw new BadInputException(
                        title.apply(name), "is damaged or was edited: its SHA-256 is not the one in " + CARD);
            }
            return bytes;
        };
        String settings = new String(checked.apply(SETTINGS), StandardCharsets.UTF_8);
        settings.lines().filter(SETTING.asMatchPredicate().negate()).findFirst().ifPresent(line -> {
            throw new BadInputException(title.apply(SETTINGS), "a model may not set " + InputFiles.quote(line));
        });
        return new PaperModel(
                index.card(),
                Weights.from(Safetensors.parse(title.apply(WEIGHTS), checked.apply(WEIGHTS))),
                index.noiseH1().checked(card, "noise_h1"),
                index.noiseL1().checked(card, "noise_l1"),
                settings,
                Optional.of(COHERENT)
                        .filter(index.sha256()::containsKey)
                        .map(name -> CoherentModel.parse(title.apply(name), checked.apply(name))));
    }

    private static byte[] fileBytes(Path file) {
        try {
            if (Files.size(file) > MAX_BYTES || !Files.isRegularFile(file)) {
                throw new BadInputException(file, "is not a file of a model's size");
            }
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }

    private static byte[] resourceBytes(String name) {
        try (InputStream in = ModelFormat.class.getResourceAsStream("bundled/" + name)) {
            if (in == null) {
                throw new BadInputException("model", "this build has no model inside it; name one with --model");
            }
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
