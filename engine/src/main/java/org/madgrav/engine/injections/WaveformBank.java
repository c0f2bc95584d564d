package org.madgrav.engine.injections;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.ZipArchive;

/** Merger waveforms made elsewhere. Safe to use from many threads, and holds no file open. */
public abstract sealed class WaveformBank permits PolarisationBank, ProjectedBank {
    private final Path path;

    WaveformBank(Path path) {
        this.path = path;
    }

    /** Opens an HDF5 file of polarisations, or the MADGRAV authors' {@code signals_NNNN.npz}, or a folder of those. */
    public static WaveformBank open(Path path) {
        return Files.isDirectory(path) || ZipArchive.isZip(InputFiles.head(path))
                ? new ProjectedBank(path)
                : new PolarisationBank(path);
    }

    public Path path() {
        return path;
    }

    /** Every file that it reads. */
    public List<Path> files() {
        return List.of(path);
    }

    /** The number of waveforms. */
    public abstract int size();

    abstract Signal draw(long seed, long index, Draws draws);
}
