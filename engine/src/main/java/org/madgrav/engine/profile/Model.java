package org.madgrav.engine.profile;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * What a model's folder holds. Each profile reads its own files from it, and needs no other's.
 *
 * @param name what messages call it
 * @param index model.json, in which a profile may keep fields of its own
 * @param settings HOCON that applies under the user's own
 * @param files by name
 */
public record Model(String name, File index, String settings, Map<String, File> files) {
    public static final Model EMPTY =
            new Model("the new model", File.of("model.json", "{\"format_version\": 1}"), "", Map.of());

    /** A file that is read only when it is wanted. Messages call it {@code title}. */
    public record File(String title, Supplier<byte[]> bytes) {
        public static File of(String title, String text) {
            return new File(title, () -> text.getBytes(StandardCharsets.UTF_8));
        }
    }

    public Optional<File> file(String fileName) {
        return Optional.ofNullable(files.get(fileName));
    }

    public Model with(String fileName, File file) {
        Map<String, File> more = new TreeMap<>(files);
        more.put(fileName, file);
        return new Model(name, index, settings, more);
    }

    /** With more lines of settings, which override the earlier ones. */
    public Model withSettings(String lines) {
        return new Model(name, index, settings + lines, files);
    }

    public Model withoutSettingsOf(Profile profile) {
        String kept = settings.lines()
                .filter(line -> profile.ownSettings().stream().noneMatch(line::startsWith))
                .map(line -> line + "\n")
                .collect(Collectors.joining());
        return new Model(name, index, kept, files);
    }
}
