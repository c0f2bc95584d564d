package org.madgrav.engine.strain.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.FileFormat;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.TextTable;
import org.madgrav.engine.strain.formats.TextStrain;

/** Paths that stand for many files: folders, LAL caches and FFL lists. */
final class FileLists {
    private static final String NUMBER = "[\\d.]++";
    /** {@code site tag start duration path} */
    private static final Pattern LAL_ROW =
            Pattern.compile("[A-Za-z-]\\S*+\\s++\\S++\\s++[\\d.-]++\\s++[\\d.-]++\\s++(.*[A-Za-z].*)");
    /** {@code path start duration 0 0} */
    private static final Pattern FFL_ROW = Pattern.compile("(.*?\\S)(?:\\s++" + NUMBER + "){4}");

    private static final Pattern FILE_URL = Pattern.compile("file:(?://(?:localhost)?)?(/[^/].*)");
    /** These must be strain, so that a failed download is refused and not passed over. */
    private static final Pattern STRAIN_NAME =
            Pattern.compile("(?i).*\\.(hdf5?|h5|gwf|npz|txt\\.gz)|.*-\\d{9,10}-\\d+\\.txt");

    private static final Pattern UNFINISHED_NAME = Pattern.compile("(?i).*\\.(part|partial|crdownload|tmp)");
    private static final int MAX_DEPTH = 4;
    private static final int MAX_FILES = 1 << 20;

    private FileLists() {}

    static List<Path> expand(Path path, Consumer<String> warnings) {
        if (Files.isDirectory(path)) {
            return folder(path, warnings);
        }
        if (FileFormat.of(path) != FileFormat.TEXT) {
            return List.of(path);
        }
        try (var list = new TextTable(path)) {
            if (!list.nextLine() || entry(list.line()) == null) {
                return List.of(path);
            }
            List<Path> files = new ArrayList<>();
            do {
                files.add(listed(path, list));
                requireFew(path, files);
            } while (list.nextLine());
            return files;
        }
    }

    private static @Nullable String entry(String line) {
        Matcher lal = LAL_ROW.matcher(line);
        if (lal.matches()) {
            return lal.group(1);
        }
        Matcher ffl = FFL_ROW.matcher(line);
        return ffl.matches() && ffl.group(1).matches(".*(/|\\.[A-Za-z]).*") ? ffl.group(1) : null;
    }

    private static Path listed(Path listFile, TextTable list) {
        String entry = entry(list.line());
        if (entry == null) {
            throw list.refusal("is not a row of a LAL cache or FFL list: " + InputFiles.quote(list.line()));
        }
        Matcher url = FILE_URL.matcher(entry);
        if (!url.matches() && entry.contains("://")) {
            throw list.refusal(InputFiles.quote(entry) + " is not a local file; download it first");
        }
        try {
            String name =
                    url.matches() ? URLDecoder.decode(url.group(1).replace("+", "%2B"), StandardCharsets.UTF_8) : entry;
            // Relative entries are written both from the list's folder and from the working folder.
            Path beside = listFile.resolveSibling(name);
            Path file = Files.exists(beside) ? beside : Path.of(name);
            if (!Files.isRegularFile(file)) {
                throw list.refusal("no such file: " + name);
            }
            return file;
        } catch (IllegalArgumentException e) {
            throw list.refusal(InputFiles.quote(entry) + " is not a valid path");
        }
    }

    private static List<Path> folder(Path folder, Consumer<String> warnings) {
        List<Path> all;
        try (Stream<Path> tree = Files.walk(folder, MAX_DEPTH, FileVisitOption.FOLLOW_LINKS)) {
            all = tree.filter(file -> !Files.isDirectory(file) && !isHidden(folder.relativize(file)))
                    .limit(MAX_FILES + 1L)
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw InputFiles.unreadable(folder, e);
        } catch (UncheckedIOException e) {
            throw new BadInputException(folder, "cannot be listed (" + e.getMessage() + ")", e);
        }
        requireFew(folder, all);
        List<Path> strain = new ArrayList<>();
        List<Path> others = new ArrayList<>();
        all.forEach(file -> (isStrain(file) ? strain : others).add(file));
        if (strain.isEmpty()) {
            throw new BadInputException(
                    folder, all.isEmpty() ? "the folder is empty" : "the folder holds no strain files");
        }
        if (!others.isEmpty()) {
            warnings.accept(others.get(0) + (others.size() > 1 ? " and " + (others.size() - 1) + " more" : "")
                    + ": not strain, or not a finished download; ignored");
        }
        return strain;
    }

    private static boolean isHidden(Path relative) {
        return StreamSupport.stream(relative.spliterator(), false)
                .anyMatch(name -> name.toString().startsWith("."));
    }

    private static boolean isStrain(Path file) {
        String name = String.valueOf(file.getFileName());
        if (STRAIN_NAME.matcher(name).matches()) {
            return true;
        }
        if (UNFINISHED_NAME.matcher(name).matches()) {
            return false;
        }
        try {
            FileFormat format = FileFormat.of(file);
            return format == FileFormat.HDF5
                    || format == FileFormat.FRAME
                    || (format == FileFormat.TEXT && TextStrain.looksLikeStrain(file));
        } catch (BadInputException unreadable) {
            return false;
        }
    }

    private static void requireFew(Path source, List<Path> files) {
        if (files.size() > MAX_FILES) {
            throw new BadInputException(source, "has more files than the limit of " + MAX_FILES);
        }
    }
}
