package org.madgrav.engine.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.TextFiles;
import org.madgrav.engine.profile.Edition;
import org.madgrav.engine.report.Figures;
import org.madgrav.engine.report.ReportPage;
import org.madgrav.engine.report.RunTable;
import org.madgrav.engine.report.Sensitivity;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.settings.Settings;
import org.slf4j.LoggerFactory;

/** A run's folder, held against other processes for as long as it is open. Shards hold it together. */
public final class RunFolder implements AutoCloseable {
    public static final String SETTINGS = "run.conf";
    public static final String SUMMARY = "summary.json";
    public static final String TRIGGERS = "triggers.csv";
    public static final String CANDIDATES = "candidates.csv";
    public static final String LOUDEST_BACKGROUND = "loudest-background.csv";
    public static final String TRANSIENTS = "transients.csv";
    public static final String SO_FAR = "candidates-so-far.csv";
    public static final String REPORT = "report.html";

    static final String HASHES = "hashes";
    static final String SCORES = "scores";
    private static final List<String> SUBFOLDERS = List.of(SCORES, HASHES, "injections");

    private final Path path;
    private final FileChannel channel;
    private @Nullable FileLock shared;
    private @Nullable RunOutputs outputs;

    private RunFolder(Path path) {
        this.path = path;
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new BadInputException(path, "is a file, and a run needs a folder");
        }
        try {
            if (!Files.isDirectory(path)) {
                Files.createDirectories(path);
            }
            channel = FileChannel.open(
                    path.resolve(".lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new BadInputException(path, "cannot be written to (" + e.getMessage() + ")", e);
        }
    }

    /** For this process alone. Makes the folder if need be. */
    public static RunFolder open(Path path) {
        return held(path, RunFolder::takeOver);
    }

    /** For one of several shards, which may add scores but write no results. Waits for a process that has it alone. */
    public static RunFolder share(Path path) {
        return held(path, RunFolder::join);
    }

    private static RunFolder held(Path path, Predicate<RunFolder> lock) {
        RunFolder folder = new RunFolder(path);
        try {
            if (!lock.test(folder)) {
                throw new BadInputException(path, "another madgrav process is working in this folder");
            }
            return folder;
        } catch (RuntimeException e) {
            folder.close();
            throw e;
        }
    }

    private boolean join() {
        try {
            shared = channel.tryLock(0, Long.MAX_VALUE, true);
            if (shared == null) {
                LoggerFactory.getLogger(RunFolder.class).info("{}: waiting for another madgrav process", path);
                shared = channel.lock(0, Long.MAX_VALUE, true);
            }
            return true;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException e) {
            throw unlockable(e);
        }
    }

    /** Gives up any shared lock, and tries for an exclusive one. If that works nobody else is writing, so half-written files are deleted. */
    public boolean takeOver() {
        try {
            if (shared != null) {
                shared.release();
                shared = null;
            }
            if (channel.tryLock() == null) {
                return false;
            }
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException e) {
            throw unlockable(e);
        }
        sweep(path, 1);
        SUBFOLDERS.stream().map(this::resolve).filter(Files::isDirectory).forEach(folder -> sweep(folder, 4));
        return true;
    }

    private BadInputException unlockable(IOException e) {
        return new BadInputException(
                path, "cannot be locked (" + e.getMessage() + "); a run needs POSIX file locks", e);
    }

    private static void sweep(Path folder, int depth) {
        try (Stream<Path> files = Files.walk(folder, depth)) {
            files.filter(AtomicFiles::isLeftover).toList().forEach(AtomicFiles::delete);
        } catch (IOException e) {
            throw InputFiles.unreadable(folder, e);
        }
    }

    /** The settings of the finished run in a folder. */
    public static Settings settingsOf(Path path) {
        return Settings.defaults().withFile(finished(path).resolve(SETTINGS));
    }

    /** The settings for a search in a folder, with the edition of any scores that are already there. */
    public static Settings continuing(Settings settings, Path path) {
        return Edition.continuingRun(settings, path, path.resolve(SCORES));
    }

    /** The same path, if it holds a finished run. */
    public static Path finished(Path path) {
        if (!Files.isRegularFile(path.resolve(SUMMARY))) {
            throw new BadInputException(path, "holds no finished search");
        }
        return path;
    }

    public Path path() {
        return path;
    }

    public Path resolve(String name) {
        return path.resolve(name);
    }

    /** Writes the page from the folder's other files, and needs nothing else. */
    public void writeReport() {
        writeReport(
                BackgroundOrigin.labelled(Summary.read(resolve(SUMMARY)), path), Figures.read(resolve(Figures.FILE)));
    }

    public void writeReport(Summary summary, Figures figures) {
        Path sensitivity = resolve(Sensitivity.FILE);
        outputs()
                .write(
                        REPORT,
                        ReportPage.render(
                                summary,
                                figures,
                                new RunTable(resolve(CANDIDATES)),
                                new RunTable(resolve(TRIGGERS)),
                                Files.exists(sensitivity)
                                        ? Optional.of(Sensitivity.read(sensitivity))
                                        : Optional.empty(),
                                TextFiles.readString(resolve(SETTINGS))));
    }

    /** For a process that holds the folder alone. */
    public RunOutputs outputs() {
        if (outputs == null) {
            outputs = new RunOutputs(path);
        }
        return outputs;
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
