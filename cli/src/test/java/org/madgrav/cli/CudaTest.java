package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.models.ModelFormat;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.paper.networks.TorchCheckpoint;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.testing.RandomModel;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.TorchCheckpointWriter;
import org.madgrav.kernels.cuda.Installation;

/** The CUDA back end, through JCuda's real native code, on stand-ins for NVIDIA's libraries. */
class CudaTest {
    private static final List<String> SMALL_BATCHES = List.of("--set", "gpu.batch-tiles=16");

    /** That a device does in its start-up check. */
    private static final int CHECK_CONVOLUTIONS = 34;

    private static List<Object> model;

    @TempDir
    Path folder;

    @BeforeAll
    static void makeModel(@TempDir Path shared) {
        model = List.of("--model", RandomModel.write(shared, 1));
    }

    @Test
    void scanMatchesTheAuthorsOnGw150914() throws IOException {
        // NVRTC knows the first, and must give PTX for the second.
        StandIns gpus = new StandIns(folder).with("STANDIN_DEVICES", "86,89");
        Invocation scan = gpus.madgrav(
                "scan",
                "--specialists",
                "--device",
                "cuda",
                SMALL_BATCHES,
                "--model",
                Shared.path("data/authors-model"),
                "--h1",
                Shared.path("data/strain/H-H1_LOSC_4_V2-1126259446-32.hdf5"),
                "--l1",
                Shared.path("data/strain/L-L1_LOSC_4_V2-1126259446-32.hdf5"));
        AuthorsScores.assertMatchedBy(Files.writeString(folder.resolve("scan.csv"), scan.succeeded()), "GW150914");
        assertThat(scan.err()).contains("the networks run on cuda:0 (stand-in), cuda:1 (stand-in)\n");
        // Two start-up checks, and four batches for the 29 pairs: none was left to the CPU.
        assertThat(gpus.totals()).containsEntry("mean_squared_error", 6L);
        gpus.assertNoMisuseOrLeak();
    }

    @Test
    void aSearchThatLosesOneOfFourGpusGivesTheCandidatesOfTheCpu() throws IOException {
        Path data = folder.resolve("data");
        Invocation.of("simulate", "--duration", 27, "--seed", 3, "--signals", 1, "--snr", 40, "--out", data)
                .succeeded();
        Path config = Files.writeString(folder.resolve("search.conf"), """
                standardise = data
                trigger { sigma-net = 1.8, cluster-seconds = 1 }
                cuts { min-ln-lambda = 3, local-asd-seconds = 0, max-sigma-net = 1000 }
                far-paper.max-pairs-per-window = 0
                ranking.frozen {
                  weights = [1, 1, 1, 0, 0, 0, 0], means = [0, 0, 0, 0, 0, 0, 0], spreads = [1, 1, 1, 1, 1, 1, 1]
                }
                slides.years = 4e-6
                """);
        List<Object> search =
                List.of("search", "--h1", data.resolve("H1"), "--l1", data.resolve("L1"), "--config", config);
        Path onCpu = folder.resolve("cpu");
        Path onGpus = folder.resolve("gpus");
        Invocation.of(search, model, "--device", "cpu", "--out", onCpu).succeeded();

        // A fifth device never passes its check. Of the four that do, the last is the first to be given work.
        StandIns gpus = new StandIns(folder)
                .with("STANDIN_DEVICES", "80,80,80,80,80")
                .with(
                        "STANDIN_FAULTS",
                        "wrong:4:0,lost:3:" + (CHECK_CONVOLUTIONS + 9) + ",oom:2:" + (CHECK_CONVOLUTIONS + 5));
        Invocation result = gpus.madgrav(search, model, SMALL_BATCHES, "--device", "cuda", "--out", onGpus);
        result.succeeded();
        assertThat(result.err())
                .contains(
                        "cuda:4: it differs from the CPU",
                        "cuda:3 is retired",
                        "cuda:2 ran out of memory; its batches are now 8 tiles");
        gpus.assertNoMisuseOrLeak();
        assertThat(gpus.totals().get("correlation_peaks"))
                .as("launches beyond the five checks")
                .isGreaterThan(5);

        CsvFile expected = CsvFile.read(onCpu.resolve("candidates.csv"));
        CsvFile found = CsvFile.read(onGpus.resolve("candidates.csv"));
        assertThat(expected.texts("gps")).isNotEmpty();
        for (String column : List.of("gps", "coherence", "louder_events", "far", "far_upper_90")) {
            assertThat(found.texts(column)).as(column).isEqualTo(expected.texts(column));
        }
        for (String column : List.of("sigma_h", "sigma_l", "g_h", "g_l", "s_hm", "s_lm", "ln_lambda")) {
            assertThat(found.numbers(column)).as(column).containsExactly(expected.numbers(column), within(2e-3));
        }
        assertThat(Json.read(onGpus.resolve("summary.json"))
                        .path("analysed_seconds")
                        .asInt())
                .isEqualTo(24);
    }

    @Test
    void theCpuTakesOverFromAGpuThatHangsAndNoneThatIsTooNewOrGivesNanIsUsed() throws IOException {
        Path data = folder.resolve("data");
        Invocation.of("simulate", "--duration", 4, "--seed", 1, "--out", data).succeeded();
        List<Object> scan = List.of("scan", "--h1", data.resolve("H1"), "--l1", data.resolve("L1"));
        // The second device's NaNs begin with the specialists, all of whose convolutions are followed by pooling.
        StandIns gpus = new StandIns(folder)
                .with("STANDIN_DEVICES", "90,86,120")
                .with("STANDIN_FAULTS", "hang:0:" + CHECK_CONVOLUTIONS + ",nan:1:" + (CHECK_CONVOLUTIONS - 8));
        Invocation result =
                gpus.madgrav(scan, model, SMALL_BATCHES, "--device", "cuda", "--set", "gpu.timeout-seconds=0.1");
        assertThat(result.succeeded())
                .isEqualTo(Invocation.of(scan, model, "--device", "cpu").succeeded());
        assertThat(result.err())
                .contains(
                        "cuda:0 is retired, and its work goes to the other devices: it gave no answer within gpu.timeout-seconds",
                        "cuda:1: it gave a result that is not finite",
                        "cuda:2: stand-in has compute capability 12.0, and cuDNN 8 supports none above 9.0");
        // Nothing of the hung GPU is released, which includes its four cuDNN descriptors.
        assertThat(gpus.totals()).containsEntry("violations", 0L).containsEntry("leaks", 4L);
    }

    @Test
    void checkGpuSizesBatchesFromMemoryAndFailsWhatIsBroken() throws IOException {
        // Each has room for 16 tiles by its own account. The first really has half of that, and the second none.
        StandIns gpus = new StandIns(folder)
                .with("STANDIN_DEVICES", "75,86,86,30")
                .with("STANDIN_MEMORY_MB", "128")
                .with("STANDIN_FAULTS", "hog:0:40,hog:1:100,nan:2:0");
        Invocation result = gpus.madgrav(
                "check-gpu",
                "--model",
                modelWithBottleneck(),
                "--config",
                Shared.projectRoot().resolve("conf/multi-gpu.conf"));
        assertThat(result.out())
                .contains(
                        "cuda:0 (stand-in) passed: batches of 8 tiles",
                        "cuda:1 FAILED: cuMemAlloc gave CUDA_ERROR_OUT_OF_MEMORY",
                        "cuda:2 FAILED: it gave a result that is not finite",
                        "cuda:3 FAILED: compute capability 3.0 is too old");
        assertThat(result.err()).contains("3 of 4 GPUs failed");
        assertThat(result.status()).isEqualTo(2);
        assertThat(gpus.totals().get("overlapped-uploads")).isPositive();
        gpus.assertNoMisuseOrLeak();
    }

    private Path modelWithBottleneck() {
        Path narrow = RandomModel.write(folder.resolve("narrow"), 2);
        Path autoencoder = narrow.resolve("assets/models/baseline_cae_weaksup_best.pt");
        Map<String, Tensor> tensors = new HashMap<>(TorchCheckpoint.read(autoencoder));
        Random random = new Random(2);
        tensors.put("squeeze.weight", gaussian(random, 0.1, 4, 128, 1, 1));
        tensors.put("squeeze.bias", gaussian(random, 1, 4));
        tensors.put("expand.weight", gaussian(random, 1, 128, 4, 1, 1));
        tensors.put("expand.bias", gaussian(random, 1, 128));
        TorchCheckpointWriter.write(autoencoder, tensors);
        assertThat(PaperModel.networksIn(ModelFormat.read(narrow)).autoencoder().bottleneck())
                .isPresent();
        return narrow;
    }

    private static Tensor gaussian(Random random, double spread, int... shape) {
        float[] values = new float[Arrays.stream(shape).reduce(1, Math::multiplyExact)];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (spread * random.nextGaussian());
        }
        return new Tensor(shape, values);
    }

    @Test
    void whatIsMissingIsNamed() throws IOException {
        assumeFalse(Installation.hasDriver(), "needs a host without CUDA");
        Invocation.of("bench", model, "--device", "cuda").assertRefused("no usable GPU", "libcuda.so.1");

        Path partial = Files.createDirectory(folder.resolve("partial"));
        for (String library : List.of("libcuda.so.1", "libnvrtc.so.11.2", "libcublas.so.11")) {
            Files.copy(StandIns.built().resolve(library), partial.resolve(library));
        }
        new StandIns(folder)
                .with("LD_LIBRARY_PATH", partial.toString())
                .madgrav("check-gpu", model)
                .assertRefused(
                        "no usable GPU: cannot load libcudnn.so.8",
                        "not found: libcuda.so, libnvrtc-builtins.so.11.*, libcublasLt.so.11, libcudnn.so.8,",
                        "libcudnn_cnn_infer.so.8");
    }

    @Test
    void autoSurvivesACudnnThatWouldAbortTheProcess() throws IOException {
        Invocation result =
                new StandIns(folder).with("STANDIN_BROKEN_CUDNN", "1").madgrav(searchThatStopsOnceDevicesAreOpen());
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("libcudnn_cnn_infer.so.8", "the networks run on CPU");
    }

    @Test
    void aHostWithoutADriverLoadsNothingOfCuda() throws IOException {
        assumeFalse(Installation.hasDriver(), "needs a host without CUDA");
        StandIns none = new StandIns(folder).with("LD_LIBRARY_PATH", "");
        assertThat(none.madgrav(searchThatStopsOnceDevicesAreOpen()).err()).contains("the networks run on CPU");
        assertThat(none.classesLoaded().lines().filter(line -> line.matches(".* (jcuda\\.|\\S+\\.Installation ).*")))
                .singleElement()
                .asString()
                .contains("Installation");
    }

    /** Its run folder is a file. Scoring in a cold JVM would take several times as long as all the rest. */
    private List<Object> searchThatStopsOnceDevicesAreOpen() throws IOException {
        Path data = folder.resolve("data");
        Invocation.of("simulate", "--duration", 4, "--seed", 1, "--out", data).succeeded();
        return List.of(
                "search",
                model,
                "--h1",
                data.resolve("H1"),
                "--l1",
                data.resolve("L1"),
                "--out",
                Files.createFile(folder.resolve("file")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gpu", "cuda:", "cuda:-1", "cuda:0,", "cuda:99999999999"})
    void aMisspeltDeviceIsRefused(String device) {
        Invocation.of("check-gpu", model, "--device", device).assertRefused("device: must be auto, cpu, cuda");
    }

    @Test
    void theStandInsRefuseMisuseAndSeeLeaks() throws IOException {
        StandIns gpus = new StandIns(folder).with("STANDIN_DEVICES", "86,86");
        Invocation result = gpus.run(StandIns.built().resolve("misuse"));
        assertThat(result.out()).isEmpty();
        assertThat(result.status()).isZero();
        assertThat(gpus.totals().get("violations"))
                .isEqualTo(result.err().lines().count())
                .isPositive();
        assertThat(gpus.totals().get("leaks")).isPositive();
    }

    @Test
    void nvccCompilesTheKernelsWithoutAWarning() throws IOException {
        StandIns.assumeInstalled("nvcc");
        Path cubin = folder.resolve("kernels.cubin");
        StandIns.execute(
                        folder,
                        Map.of(),
                        "nvcc",
                        "-cubin",
                        "-arch=sm_80",
                        "-Werror",
                        "all-warnings",
                        "-o",
                        cubin,
                        StandIns.KERNELS)
                .succeeded();
        assertThat(cubin).isNotEmptyFile();
    }
}
