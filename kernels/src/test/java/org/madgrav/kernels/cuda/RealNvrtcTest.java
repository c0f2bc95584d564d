package org.madgrav.kernels.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles the kernels with NVIDIA's NVRTC 11.8, which must be on LD_LIBRARY_PATH. It needs no GPU or driver. */
@EnabledIfEnvironmentVariable(named = "MADGRAV_REAL_NVRTC", matches = "1")
class RealNvrtcTest {
    private static final String[] KERNELS = {
        "bias_relu_pool", "unpool", "add_bias", "mean_squared_error", "global_average", "grad_cam", "correlation_peaks"
    };

    @BeforeAll
    static void load() {
        Libraries.withPrivateFolder(Libraries::linkNvrtc);
    }

    @ParameterizedTest
    @ValueSource(ints = {50, 60, 70, 75, 80, 86, 89, 90})
    void everyGenerationGetsMachineCode(int capability) {
        assertThat(imageFor(capability)).startsWith("\177ELF").contains(KERNELS);
    }

    @Test
    void aCapabilityThatNvrtcDoesNotKnowGetsPtx() {
        assertThat(imageFor(88)).contains(".target sm_87").contains(KERNELS).endsWith("\0");
    }

    private static String imageFor(int capability) {
        return new String(KernelCompiler.imageFor(capability), StandardCharsets.ISO_8859_1);
    }
}
