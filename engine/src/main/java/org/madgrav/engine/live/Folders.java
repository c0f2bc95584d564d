package org.madgrav.engine.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.madgrav.engine.io.AtomicFiles;

/** The node's own folders. A disk that refuses throws {@link UncheckedIOException} with the path in its message. */
public final class Folders {
    private Folders() {}

    /** Makes the folder if need be, and clears away what a killed writer left in it. The names are sorted. */
    public static List<String> names(Path folder) {
        try {
            Files.createDirectories(folder);
            try (Stream<Path> files = Files.list(folder)) {
                List<Path> all = files.sorted().toList();
                all.stream().filter(AtomicFiles::isLeftover).forEach(AtomicFiles::delete);
                return all.stream()
                        .filter(Files::exists)
                        .map(file -> String.valueOf(file.getFileName()))
                        .toList();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(folder + ": cannot be used (" + e.getMessage() + ")", e);
        }
    }
}
