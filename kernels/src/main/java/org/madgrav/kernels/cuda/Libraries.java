package org.madgrav.kernels.cuda;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jcuda.driver.JCudaDriver;
import jcuda.jcublas.JCublas2;
import jcuda.jcudnn.JCudnn;
import jcuda.nvrtc.JNvrtc;
import org.jspecify.annotations.Nullable;

/** Loads the driver, NVRTC, cuBLAS and cuDNN, once, and says which is missing. */
public final class Libraries {
    private static final int OLDEST_DRIVER = 11020;
    private static final String TEMPORARY_FOLDER = "java.io.tmpdir";
    private static final Pattern LOADER_COMPLAINT = Pattern.compile("UnsatisfiedLinkError: /\\S+\\.so: (.+)");

    private static boolean loaded;
    private static @Nullable String failure;

    private Libraries() {}

    /** The number of GPUs that the driver shows. Throws {@link CudaFailure} if CUDA cannot be used at all. */
    public static synchronized int countGpus() {
        if (!loaded && failure == null) {
            try {
                load(true);
                loaded = true;
            } catch (CudaFailure e) {
                List<String> missing = Installation.isSupportedPlatform() ? Installation.missingLibraries() : List.of();
                failure = e.getMessage()
                        + (missing.isEmpty()
                                ? ""
                                : "; not found: " + String.join(", ", missing)
                                        + " (docs/gpu.md says how to install them)");
            }
        }
        if (failure != null) {
            throw new CudaFailure(failure);
        }
        int[] count = new int[1];
        Status.driver("cuDeviceGetCount", JCudaDriver.cuDeviceGetCount(count));
        return count[0];
    }

    /** Tries cuDNN in a process of its own, because cuDNN 8 aborts its process if one of its parts is missing. */
    public static void main(String[] args) {
        try {
            load(false);
            Status.cudnn("cudnnOpsInferVersionCheck", JCudnn.cudnnOpsInferVersionCheck());
            Status.cudnn("cudnnCnnInferVersionCheck", JCudnn.cudnnCnnInferVersionCheck());
        } catch (CudaFailure e) {
            System.out.println(e.getMessage());
            System.exit(1);
        }
    }

    private static void load(boolean rehearse) {
        if (!Installation.isSupportedPlatform()) {
            throw new CudaFailure("the CUDA back end needs Linux on x86-64");
        }
        withPrivateFolder(() -> {
            link("libcuda.so.1 (the NVIDIA driver)", () -> JCudaDriver.setExceptionsEnabled(false));
            startDriver();
            linkNvrtc();
            link("libcublas.so.11 (CUDA 11)", () -> JCublas2.setExceptionsEnabled(false));
            link("libcudnn.so.8 (cuDNN 8 for CUDA 11)", () -> JCudnn.setExceptionsEnabled(false));
        });
        if (rehearse) {
            rehearseInAnotherProcess();
        }
    }

    static void linkNvrtc() {
        link("libnvrtc.so.11.2 (CUDA 11.2 to 11.8)", () -> JNvrtc.setExceptionsEnabled(false));
    }

    /** JCuda unpacks to fixed names and loads whatever is already there, which is unsafe in a shared /tmp. */
    static void withPrivateFolder(Runnable linking) {
        String shared = System.getProperty(TEMPORARY_FOLDER);
        File own = privateFolder();
        System.setProperty(TEMPORARY_FOLDER, own.toString());
        try {
            linking.run();
        } finally {
            System.setProperty(TEMPORARY_FOLDER, shared);
            Stream.of(Objects.requireNonNullElse(own.listFiles(), new File[0])).forEach(File::delete);
            own.delete();
        }
    }

    private static File privateFolder() {
        try {
            return Files.createTempDirectory("madgrav-cuda").toFile();
        } catch (IOException e) {
            throw new CudaFailure("JCuda cannot be unpacked to " + System.getProperty(TEMPORARY_FOLDER));
        }
    }

    private static void link(String library, Runnable firstUse) {
        try {
            firstUse.run();
        } catch (LinkageError e) {
            Matcher complaint = LOADER_COMPLAINT.matcher(String.valueOf(e.getMessage()));
            throw new CudaFailure("cannot load " + library + (complaint.find() ? ": " + complaint.group(1) : ""));
        }
    }

    private static void startDriver() {
        Status.driver("the NVIDIA driver did not start: cuInit", JCudaDriver.cuInit(0));
        int[] version = new int[1];
        Status.driver("cuDriverGetVersion", JCudaDriver.cuDriverGetVersion(version));
        if (version[0] < OLDEST_DRIVER) {
            throw new CudaFailure("the NVIDIA driver is for CUDA " + version[0] / 1000 + "." + version[0] % 1000 / 10
                    + "; 11.2 or later is needed");
        }
    }

    private static void rehearseInAnotherProcess() {
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-D" + TEMPORARY_FOLDER + "=" + System.getProperty(TEMPORARY_FOLDER),
                "-cp",
                System.getProperty("java.class.path"),
                Libraries.class.getName());
        try {
            Process process = builder.redirectErrorStream(true).start();
            String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                // Later JDKs warn of native access first.
                throw new CudaFailure("cuDNN does not load: "
                        + said.lines()
                                .filter(line -> !line.isBlank() && !line.matches("(WARNING|NOTE|Picked up).*"))
                                .findFirst()
                                .orElse("it ended the process that tried it"));
            }
        } catch (IOException e) {
            throw new CudaFailure("cannot start a process in which to try cuDNN: " + e.getMessage());
        }
    }
}
