package org.madgrav.engine.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Writes into a user's folder without losing what is there. Whatever would be replaced moves, under its own name, to
 * {@code set-aside/N} in that folder. Each instance takes a new N when it first needs one, and says so in the log.
 */
public final class SetAside {
    public static final String FOLDER = "set-aside";

    private final Path folder;
    private @Nullable Path place;

    public SetAside(Path folder) {
        this.folder = folder;
    }

    /** Where files have gone, if any have. */
    public Optional<Path> place() {
        return Optional.ofNullable(place);
    }

    /** Writes a file atomically. One that is already the same is left alone. */
    public void write(String name, byte[] content) {
        Path file = folder.resolve(name);
        if (!holds(file, content)) {
            if (Files.isRegularFile(file) || (Files.isSymbolicLink(file) && !Files.exists(file))) {
                move(name);
            } else if (Files.exists(file)) {
                throw new BadInputException(file, "cannot be written, since it is not an ordinary file");
            }
            AtomicFiles.write(file, content);
        }
    }

    /** The same for a command that writes one file. */
    public static void write(Path file, byte[] content) {
        new SetAside(file.resolveSibling("")).write(Objects.toString(file.getFileName(), "."), content);
    }

    /** Moves a file or folder out of the way, if there is one. */
    public void move(String name) {
        Path file = folder.resolve(name);
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            try {
                if (Files.isSymbolicLink(file)) {
                    // A relative link would lead nowhere from its new place.
                    Files.createSymbolicLink(
                            target(name), file.toAbsolutePath().resolveSibling(Files.readSymbolicLink(file)));
                    Files.delete(file);
                } else {
                    Files.move(file, target(name));
                }
            } catch (IOException e) {
                throw refused(file, e);
            }
        }
    }

    /** Keeps a copy of a file, if there is one, that is needed in both places. */
    public void copy(String name) {
        Path file = folder.resolve(name);
        if (Files.isRegularFile(file)) {
            try {
                Files.copy(file, target(name), StandardCopyOption.COPY_ATTRIBUTES);
            } catch (IOException e) {
                throw refused(file, e);
            }
        }
    }

    public static boolean holds(Path file, byte[] content) {
        try {
            return Files.isRegularFile(file)
                    && Files.size(file) == content.length
                    && Arrays.equals(Files.readAllBytes(file), content);
        } catch (IOException unreadable) {
            return false;
        }
    }

    private Path target(String name) throws IOException {
        for (int number = 1; place == null; number++) {
            Path next = Files.createDirectories(folder.resolve(FOLDER)).resolve(Integer.toString(number));
            try {
                // Making it is what claims it, so that two processes never share one.
                place = Files.createDirectory(next);
                LoggerFactory.getLogger(SetAside.class)
                        .warn("{} and whatever else would be replaced is set aside in {}", name, next);
            } catch (FileAlreadyExistsException taken) {
                LoggerFactory.getLogger(SetAside.class).debug("{} is taken", next);
            }
        }
        Path target = place.resolve(name);
        Files.createDirectories(target.resolveSibling(""));
        return target;
    }

    private static UncheckedIOException refused(Path file, IOException e) {
        return new UncheckedIOException(
                file + ": would be replaced, and cannot be set aside (" + e.getMessage() + ")", e);
    }
}
