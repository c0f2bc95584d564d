package org.madgrav.engine.io;

import static org.madgrav.engine.io.InputFiles.startsWith;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * What kind of file this is, by its content. Kinds that madgrav never reads are here so that it can refuse them by
 * name.
 */
public enum FileFormat {
    HDF5("an HDF5 file"),
    FRAME("a GWF frame file", "IGWD\0"),
    ZIP("a zip archive, such as .npz or .xlsx", "PK\3\4"),
    LIGO_LW("LIGO_LW XML"),
    XML("XML"),
    JSON("JSON"),
    TEXT("text"),
    NPY("a NumPy .npy array", "\223NUMPY"),
    PICKLE("a Python pickle", "\200\2", "\200\3", "\200\4", "\200\5"),
    MATLAB("a MATLAB file", "MATLAB 5.0 MAT"),
    FITS("a FITS file", "SIMPLE  ="),
    ROOT("a ROOT file", "root\0"),
    WAV("a WAV sound file", "RIFF"),
    PARQUET("a Parquet table", "PAR1"),
    NETCDF("a NetCDF 3 file", "CDF\1", "CDF\2"),
    SQLITE("an SQLite database", "SQLite format 3"),
    EXCEL("an Excel .xls workbook", "\320\317\21\340"),
    PDF("a PDF document", "%PDF-"),
    BZIP2("a bzip2 archive, which must be unpacked first", "BZh"),
    XZ("an xz archive, which must be unpacked first", "\3757zXZ"),
    ZSTD("a Zstandard archive, which must be unpacked first", "(\265/\375"),
    TAR("a tar archive, which must be unpacked first"),
    GZIPPED_BINARY("a gzipped binary file, which must be unpacked first"),
    BINARY("binary data of an unknown kind");

    private static final int TAR_SIGNATURE_OFFSET = 257;

    private final String description;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> signatures;

    FileFormat(String description, String... signatures) {
        this.description = description;
        this.signatures = List.of(signatures);
    }

    /**
     * Refuses what {@link InputFiles#head} refuses. Text may be gzipped and in any encoding that {@link TextLines}
     * reads.
     */
    public static FileFormat of(Path file) {
        byte[] head = InputFiles.head(file);
        String bytes = new String(head, StandardCharsets.ISO_8859_1);
        // HDF5's signature is at byte 0 or, after a user block, at 512, 1024, 2048 and so on.
        for (int at = 0; at < head.length; at = Math.max(512, 2 * at)) {
            if (bytes.startsWith("\211HDF\r\n\32\n", at)) {
                return HDF5;
            }
        }
        return Arrays.stream(values())
                .filter(format -> format.signatures.stream().anyMatch(bytes::startsWith))
                .findFirst()
                .orElseGet(() -> bytes.startsWith("ustar", TAR_SIGNATURE_OFFSET) && head[TAR_SIGNATURE_OFFSET - 1] == 0
                        ? TAR
                        : unmarked(file, head));
    }

    private static FileFormat unmarked(Path file, byte[] head) {
        String text;
        try (var lines = new TextLines(file, 0)) {
            text = lines.beginning().replace("\uFEFF", "").stripLeading();
        }
        if (text.chars().anyMatch(c -> c < '\t')) {
            return startsWith(head, 0x1f, 0x8b) ? GZIPPED_BINARY : BINARY;
        }
        if (text.matches("(?s)<[?!A-Za-z].*")) {
            return text.toUpperCase(Locale.ROOT).contains("LIGO_LW") ? LIGO_LW : XML;
        }
        // A title such as "[H1]" or a row such as "[100, 200)" is not JSON.
        return text.matches("(?s)\\{.*|\\[\\s*[\\[{\\]].*") ? JSON : TEXT;
    }

    /** The refusal of a file of this kind where something else, such as "a segment list", is expected. */
    public BadInputException refusal(Path file, String expected) {
        return new BadInputException(file, "is " + description + "; expected " + expected);
    }
}
