package org.madgrav.engine.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The node's own folders. A disk that refuses throws {@link UncheckedIOException} with the path in its message. */
public final class Folders {
    private Folders() {}

    /** Makes the folder if need be, and clears away what a killed writer left in it. The names are sorted. */
    public static List<String> names(Path folder) {
        try {
            Files.createDirectories(folder);
            try (Stream<Path> files = Files.list(folder)) {
                List<String> names = files.map(file -> String.valueOf(file.getFileName()))
                        .sorted()
                        .toList();
                names.stream().filter(Folders::isLeftover).forEach(name -> delete(folder.resolve(name)));
                return names.stream().filter(name -> !isLeftover(name)).toList();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(folder + ": cannot be used (" + e.getMessage() + ")", e);
        }
    }

    private static boolean isLeftover(String name) {
        return name.startsWith(".") && name.endsWith(".tmp");
    }

    public static void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw new UncheckedIOException(file + ": cannot be deleted (" + e.getMessage() + ")", e);
        }
    }
}
