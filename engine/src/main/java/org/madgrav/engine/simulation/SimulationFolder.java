package org.madgrav.engine.simulation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.SetAside;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Workers;

/** Writes a simulation where there may be one already. The earlier strain and truth tables are set aside together. */
public final class SimulationFolder {
    private static final String STAGING = ".simulating";
    private static final Pattern STRAIN = Pattern.compile("[HL]-[HL]1_SIMULATED_4KHZ_R1-\\d+-\\d+\\.hdf5");

    private SimulationFolder() {}

    public static void write(Simulation simulation, Path folder, Workers workers) {
        List<String> earlier = contents(folder);
        if (earlier.isEmpty()) {
            writeAll(simulation, folder, workers);
            return;
        }
        // Only the finished files show whether this is the same simulation again.
        Path staging = folder.resolve(STAGING);
        AtomicFiles.deleteTree(staging);
        writeAll(simulation, staging, workers);
        try {
            boolean same = true;
            for (String name : earlier) {
                same &= Files.isRegularFile(folder.resolve(name))
                        && Files.exists(staging.resolve(name))
                        && Files.mismatch(folder.resolve(name), staging.resolve(name)) < 0;
            }
            if (!same) {
                earlier.forEach(new SetAside(folder)::move);
            }
            for (String name : contents(staging)) {
                AtomicFiles.write(folder.resolve(name), file -> Files.move(staging.resolve(name), file));
            }
        } catch (IOException e) {
            throw InputFiles.unreadable(folder, e);
        }
        AtomicFiles.deleteTree(staging);
    }

    private static void writeAll(Simulation simulation, Path folder, Workers workers) {
        SimulationFiles files = new SimulationFiles(simulation, folder);
        files.writeTruth();
        workers.map("simulating", files.pieces(), piece -> {
            files.write(piece);
            return piece;
        });
    }

    /** The truth tables and simulated strain. Other strain is refused, since it is not ours to move and a search would read both. */
    private static List<String> contents(Path folder) {
        List<String> names = new ArrayList<>();
        Stream.of("injections.csv", "glitches.csv")
                .filter(name -> Files.exists(folder.resolve(name)))
                .forEach(names::add);
        for (Detector detector : Detector.values()) {
            Path strain = folder.resolve(detector.name());
            for (String name : Objects.requireNonNullElse(strain.toFile().list(), new String[0])) {
                if (STRAIN.matcher(name).matches()) {
                    names.add(detector + "/" + name);
                } else if (!name.startsWith(".")) {
                    throw new BadInputException(
                            strain, "holds files that are not of this simulation; choose an empty folder");
                }
            }
        }
        return names;
    }
}
