package org.madgrav.engine.paper.gpu;

import java.util.List;
import java.util.Optional;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.paper.frontend.FrontEndSettings;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.settings.Settings;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.cuda.CudaFailure;
import org.madgrav.kernels.cuda.Libraries;

/**
 * How one GPU did in a longer form of the start-up check: full batches, overlapping, and uneven ones.
 *
 * @param agreement absent if the GPU failed before it could be compared
 */
public record GpuCheck(String device, Optional<Agreement> agreement, String remark) {
    public boolean passed() {
        return agreement.filter(Agreement::isAcceptable).isPresent();
    }

    /** Checks the GPUs that the settings name, or all. */
    public static List<GpuCheck> run(Settings settings, TrainedNetworks model) {
        DeviceChoice choice = DeviceChoice.parse(settings.text("device"));
        if (choice.kind() == DeviceChoice.Kind.CPU) {
            throw new BadInputException("device", "cpu names no GPU to check");
        }
        GpuSettings gpuSettings = GpuSettings.from(settings);
        FrontEndSettings frontEnd = FrontEndSettings.from(settings);
        List<Integer> ordinals;
        try {
            ordinals = choice.among(Libraries.countGpus());
        } catch (CudaFailure e) {
            throw Devices.unusable(e.getMessage());
        }
        SelfCheck check = new SelfCheck(model, frontEnd, Kernels.fastest());
        return ordinals.stream()
                .map(ordinal -> {
                    try (CudaDevice gpu = CudaDevice.open(ordinal, model, frontEnd, gpuSettings)) {
                        Agreement agreement = check.run(gpu, gpu.batchTiles(), gpu.batchTiles() / 2 + 1, 1);
                        return new GpuCheck(
                                gpu.description(), Optional.of(agreement), "batches of " + gpu.batchTiles() + " tiles");
                    } catch (CudaFailure e) {
                        return new GpuCheck(
                                CudaDevice.nameOf(ordinal), Optional.empty(), String.valueOf(e.getMessage()));
                    }
                })
                .toList();
    }
}
