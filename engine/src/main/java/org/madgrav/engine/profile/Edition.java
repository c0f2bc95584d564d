package org.madgrav.engine.profile;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Resources;
import org.madgrav.engine.io.TextFiles;
import org.madgrav.engine.settings.Settings;

/**
 * A generation of the bundled model, with the recipe that trained it. A background is of use only with the model that made it, so
 * stored work goes on with its own edition.
 */
public enum Edition {
    FIRST("1"),
    SECOND("2");

    public static final Edition NEWEST = SECOND;

    /** The setting, and the file by which a folder of work names its edition. The first release wrote no such file. */
    public static final String KEY = "edition";

    private static final String AUTO = "auto";

    private final String number;

    Edition(String number) {
        this.number = number;
    }

    /** The edition that the settings name, or else that of a run whose background they borrow, or else the newest. */
    public static Edition of(Settings settings) {
        return decided(settings).orElse(NEWEST);
    }

    private static Optional<Edition> decided(Settings settings) {
        return named(KEY, settings.text(KEY))
                .or(() -> settings.path("slides.background").flatMap(Edition::ofRun));
    }

    private static Optional<Edition> named(Object where, String text) {
        Optional<Edition> found = Arrays.stream(values())
                .filter(edition -> edition.number.equals(text))
                .findFirst();
        if (found.isEmpty() && !text.equals(AUTO)) {
            throw new BadInputException(where.toString(), "must be auto, 1 or 2, not " + InputFiles.quote(text));
        }
        return found;
    }

    /** That of a finished run. */
    public static Optional<Edition> ofRun(Path folder) {
        Path file = folder.resolve("run.conf");
        return Files.isRegularFile(file)
                ? named(file, Settings.defaults().withFile(file).text(KEY))
                : Optional.empty();
    }

    /** The settings with the edition that they decide, or else with that of what is stored in a folder of work. */
    public static Settings continuing(Settings settings, Path work, Supplier<Optional<Edition>> otherwise) {
        return decided(settings)
                .or(() -> ofWork(work))
                .or(otherwise)
                .orElse(NEWEST)
                .in(settings);
    }

    /** The same for a run. Its own settings come before a guess from unmarked work, in case the mark was lost in copying. */
    public static Settings continuingRun(Settings settings, Path folder, Path work) {
        return decided(settings)
                .or(() -> marked(work))
                .or(() -> ofRun(folder))
                .or(() -> ofWork(work))
                .orElse(NEWEST)
                .in(settings);
    }

    private static Optional<Edition> ofWork(Path work) {
        // The mark is made before any work, so it is looked for last, in case another process is just starting.
        boolean used = Stream.ofNullable(work.toFile().listFiles())
                .flatMap(Arrays::stream)
                .anyMatch(File::isDirectory);
        return marked(work).or(() -> Optional.of(FIRST).filter(any -> used));
    }

    private static Optional<Edition> marked(Path work) {
        Path mark = work.resolve(KEY);
        return Files.isRegularFile(mark)
                ? named(mark, TextFiles.readString(mark).strip())
                : Optional.empty();
    }

    public Settings in(Settings settings) {
        return settings.with(KEY, number);
    }

    /** Notes that the work in a folder is now of this edition. */
    public void mark(Path work) {
        if (this == FIRST) {
            AtomicFiles.delete(work.resolve(KEY));
        } else if (ofWork(work).orElse(FIRST) != this) {
            AtomicFiles.write(work.resolve(KEY), (number + "\n").getBytes(StandardCharsets.UTF_8));
        }
    }

    /** Its defaults where they differ from the newest edition's, as HOCON. */
    public String defaults() {
        return this == NEWEST
                ? ""
                : Resources.text(Edition.class, "edition-" + number + ".conf").orElseThrow();
    }

    @Override
    public String toString() {
        return number;
    }
}
