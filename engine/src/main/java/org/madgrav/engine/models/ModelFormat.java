package org.madgrav.engine.models;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Resources;
import org.madgrav.engine.io.SetAside;
import org.madgrav.engine.paper.networks.AuthorsLayout;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.settings.Settings;

/** Our format for models, which docs/models.md describes. */
public final class ModelFormat {
    private static final String CARD = "model.json";

    private static final String SETTINGS = "settings.conf";

    private static final int VERSION = 1;
    private static final int MAX_BYTES = 1 << 28;

    /** Models come from other people, so they may set the method's numbers, and never a path or an address. */
    private static final Pattern SETTING =
            Pattern.compile("(#.*)?|(whitening|tile|specialists|coherence|coherent|centroid|trigger|cuts|ranking)"
                    + "\\.[a-z0-9.-]+ = ([\\w.+-]+|\"[\\w.+-]*\"|\\[[\\w\"., +-]*])");

    /** Nor may a model name a file outside its own folder. */
    private static final Pattern FILE_NAME = Pattern.compile("\\w[\\w.-]*");

    record Index(int formatVersion, Map<String, String> sha256) {}

    private ModelFormat() {}

    /** Refuses a place for a new model if a finished one would be overwritten there. */
    public static void requireVacant(Path folder) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder, "is not a folder");
        }
        if (Files.exists(folder.resolve(CARD))) {
            throw new BadInputException(folder, "already holds a model; choose another folder");
        }
    }

    /** The index is written last, so a folder that was cut short is never taken for a model. */
    public static void write(Model model, Path folder) {
        Map<String, String> hashes = new TreeMap<>();
        SetAside aside = new SetAside(folder);
        model.with(SETTINGS, Model.File.of(SETTINGS, model.settings())).files().forEach((name, file) -> {
            byte[] bytes = file.bytes().get();
            aside.write(name, bytes);
            hashes.put(name, Digest.ofBytes(bytes));
        });
        ObjectNode index =
                Json.parse(model.index().title(), model.index().bytes().get(), ObjectNode.class, VERSION);
        aside.write(
                CARD,
                Json.render(index.setAll(Json.tree(new Index(VERSION, hashes)))).getBytes(StandardCharsets.UTF_8));
    }

    /** The model that the setting {@code model} names, or else the bundled one. */
    public static Model of(Settings settings) {
        return settings.path("model").map(ModelFormat::read).orElseGet(ModelFormat::bundled);
    }

    /** Reads a folder in our format or in the authors' layout. */
    public static Model read(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(
                    folder, Files.exists(folder) ? "a model is a folder, not a file" : "no such model folder");
        }
        if (Files.exists(folder.resolve(CARD))) {
            return read(
                    folder.toString(),
                    name -> folder.resolve(name).toString(),
                    name -> fileBytes(folder.resolve(name)));
        }
        if (AuthorsLayout.isAt(folder)) {
            return AuthorsLayout.read(folder).asModel(folder.toString());
        }
        throw new BadInputException(
                folder, "not a finished model: it has no " + CARD + ", and is not in the authors' layout");
    }

    public static Model bundled() {
        return read(
                "the bundled model",
                name -> "the bundled " + name,
                name -> Resources.bytes(ModelFormat.class, "bundled/" + name).orElseThrow());
    }

    private static Model read(String modelName, Function<String, String> title, Function<String, byte[]> content) {
        byte[] card = content.apply(CARD);
        Index index = Json.parse(title.apply(CARD), card, Index.class, VERSION);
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
        Map<String, Model.File> files = new TreeMap<>();
        index.sha256().keySet().stream()
                .filter(FILE_NAME.asMatchPredicate())
                .forEach(name -> files.put(name, new Model.File(title.apply(name), () -> checked.apply(name))));
        return new Model(modelName, new Model.File(title.apply(CARD), () -> card), settings, files);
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
}
