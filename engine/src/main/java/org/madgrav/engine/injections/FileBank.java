package org.madgrav.engine.injections;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.madgrav.engine.io.Digest;

/** Waveforms that were made elsewhere, and are read from a file or a folder. */
abstract sealed class FileBank extends WaveformBank permits PolarisationBank, ProjectedBank {
    final Path path;

    FileBank(Path path) {
        this.path = path;
    }

    /** The number of waveforms. */
    abstract int size();

    @Override
    public String identity() {
        return size() + " " + (Files.isRegularFile(path) ? Digest.ofFile(path) : path.toAbsolutePath());
    }

    @Override
    String name() {
        return path.toString();
    }

    @Override
    String description() {
        return "the " + size() + " waveforms in " + path;
    }

    @Override
    public List<Path> files() {
        return List.of(path);
    }
}
