package org.madgrav.engine.injections;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.ZipArchive;

/** Merger waveforms that replace a population's usual ones. Safe to use from many threads, and holds no file open. */
public abstract sealed class WaveformBank permits FileBank, HigherModeBank {
    /** The ultramassive population, computed with IMRPhenomXPHM. A seed and an index give the same source as without it. */
    public static WaveformBank higherModes() {
        return new HigherModeBank();
    }

    /** Opens an HDF5 file of polarisations, or the MADGRAV authors' {@code signals_NNNN.npz}, or a folder of those. */
    public static WaveformBank open(Path path) {
        return Files.isDirectory(path) || ZipArchive.isZip(InputFiles.head(path))
                ? new ProjectedBank(path)
                : new PolarisationBank(path);
    }

    /** Text that stands for these waveforms in the keys of stored results. */
    public abstract String identity();

    /** Every file that it reads. */
    public List<Path> files() {
        return List.of();
    }

    /** The file or the setting that a message should name. */
    abstract String name();

    /** Completes the sentence "The population is drawn from". */
    abstract String description();

    abstract Signal draw(long seed, long index, Draws draws);
}
