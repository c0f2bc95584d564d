package org.madgrav.engine.strain.formats;

import java.nio.file.Path;
import org.madgrav.engine.io.InputFiles;

/** Recognises the files that madgrav's simulator writes, whatever they have been renamed to. */
public final class SimulatedStrain {
    private SimulatedStrain() {}

    public static boolean isIn(Path file) {
        return Hdf5Files.isHdf5(InputFiles.head(file))
                && Hdf5Files.inspect(file, hdf -> hdf.getAttribute("simulated_by") != null);
    }
}
