package org.madgrav.kernels.cuda;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What can be told about CUDA on this host without loading any of it. */
public final class Installation {
    /** Every library that the back end loads, or that those load. NVRTC's built-ins have its minor version. */
    private static final List<String> LIBRARIES = List.of(
            "libcuda.so.1",
            "libcuda.so",
            "libnvrtc.so.11.2",
            "libnvrtc-builtins.so.11.*",
            "libcublas.so.11",
            "libcublasLt.so.11",
            "libcudnn.so.8",
            "libcudnn_ops_infer.so.8",
            "libcudnn_cnn_infer.so.8",
            "libz.so.1");

    /** The loader's own folders, and the one that JCuda's native code adds. */
    private static final List<String> SYSTEM_FOLDERS =
            List.of("/usr/lib", "/usr/lib64", "/usr/lib/x86_64-linux-gnu", "/usr/local/cuda/lib64");

    private Installation() {}

    /** Whether NVIDIA's driver shows: its device file (native or WSL), or its library on LD_LIBRARY_PATH. */
    public static boolean hasDriver() {
        Stream<File> libraries = libraryPath().map(folder -> new File(folder, "libcuda.so.1"));
        return isSupportedPlatform()
                && Stream.concat(Stream.of(new File("/dev/nvidiactl"), new File("/dev/dxg")), libraries)
                        .anyMatch(File::exists);
    }

    /** The one platform whose JCuda natives we ship. */
    static boolean isSupportedPlatform() {
        return "Linux".equals(System.getProperty("os.name")) && "amd64".equals(System.getProperty("os.arch"));
    }

    /**
     * The libraries that are in none of the loader's folders, nor in its cache. The loader itself names only the first
     * that it misses. This serves to explain a failure, and never decides whether a GPU is used.
     */
    static List<String> missingLibraries() {
        List<String> found = Stream.concat(libraryPath(), SYSTEM_FOLDERS.stream())
                .flatMap(folder ->
                        Stream.of(Objects.requireNonNullElse(new File(folder).listFiles(File::exists), new File[0])))
                .map(File::getName)
                .collect(Collectors.toCollection(ArrayList::new));
        try {
            // The cache ends with the libraries' paths, each followed by a zero byte.
            String cache = Files.readString(Path.of("/etc/ld.so.cache"), StandardCharsets.ISO_8859_1);
            Pattern.compile("[/\\x00]").splitAsStream(cache).forEach(found::add);
        } catch (IOException e) {
            // Without a cache, the loader too has only its folders.
        }
        return LIBRARIES.stream()
                .filter(library -> found.stream().noneMatch(name -> matches(name, library)))
                .toList();
    }

    private static boolean matches(String name, String library) {
        return library.endsWith("*") ? name.startsWith(library.replace("*", "")) : name.equals(library);
    }

    private static Stream<String> libraryPath() {
        return Pattern.compile(":").splitAsStream(Objects.requireNonNullElse(System.getenv("LD_LIBRARY_PATH"), ""));
    }
}
