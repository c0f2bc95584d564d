package org.madgrav.engine.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/**
 * Writes a simulation to a folder: strain under H1/ and L1/, with injections.csv and glitches.csv. Every file appears
 * whole or not at all, and any of them can be written at the same time.
 */
public final class SimulationFiles {
    /** 16 MiB of strain. */
    private static final int FILE_SECONDS = 512;

    /** One file of strain. */
    public record Piece(Detector detector, Segment span, Path file) {}

    private final Simulation simulation;
    private final Path folder;
    private final List<Piece> pieces = new ArrayList<>();

    /** Refuses a folder with strain that this simulation would not replace, since a search would read both. */
    public SimulationFiles(Simulation simulation, Path folder) {
        this.simulation = simulation;
        this.folder = folder;
        Segment whole = simulation.settings().span();
        for (long start = whole.start(); start < whole.end(); start += FILE_SECONDS) {
            Segment span = new Segment(start, Math.min(start + FILE_SECONDS, whole.end()));
            for (Detector detector : Detector.values()) {
                String name = detector.name().charAt(0) + "-" + detector.name() + "_SIMULATED_4KHZ_R1-" + start + "-"
                        + span.seconds() + ".hdf5";
                pieces.add(new Piece(
                        detector, span, folder.resolve(detector.name()).resolve(name)));
            }
        }
        Set<Path> ours = pieces.stream().map(Piece::file).collect(Collectors.toSet());
        requireFolderOrNothing(folder);
        for (Detector detector : Detector.values()) {
            requireNoOthers(folder.resolve(detector.name()), ours);
        }
    }

    /** In time order. */
    public List<Piece> pieces() {
        return List.copyOf(pieces);
    }

    /**
     * Simulates and writes one file of strain.
     *
     * @throws UncheckedIOException if the disk refuses; the message names the file
     */
    public void write(Piece piece) {
        AtomicFiles.write(piece.file(), file -> GwoscWriter.write(simulation, piece.detector(), piece.span(), file));
    }

    /**
     * Writes both truth tables.
     *
     * @throws UncheckedIOException if the disk refuses; the message names the file
     */
    public void writeTruth() {
        AtomicFiles.write(folder.resolve("injections.csv"), file -> TruthTables.writeSignals(simulation, file));
        AtomicFiles.write(folder.resolve("glitches.csv"), file -> TruthTables.writeGlitches(simulation, file));
    }

    private static void requireFolderOrNothing(Path path) {
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new BadInputException(path, "is not a folder");
        }
    }

    private static void requireNoOthers(Path strainFolder, Set<Path> ours) {
        requireFolderOrNothing(strainFolder);
        if (!Files.exists(strainFolder)) {
            return;
        }
        try (Stream<Path> files = Files.list(strainFolder)) {
            if (files.anyMatch(file ->
                    !ours.contains(file) && !String.valueOf(file.getFileName()).startsWith("."))) {
                throw new BadInputException(
                        strainFolder, "holds files that are not of this simulation; choose an empty folder");
            }
        } catch (IOException e) {
            throw InputFiles.unreadable(strainFolder, e);
        }
    }
}
