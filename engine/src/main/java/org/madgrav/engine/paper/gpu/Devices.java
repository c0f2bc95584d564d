package org.madgrav.engine.paper.gpu;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.paper.frontend.FrontEndSettings;
import org.madgrav.engine.paper.networks.CpuDevice;
import org.madgrav.engine.paper.networks.Device;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.settings.Settings;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.cuda.CudaFailure;
import org.madgrav.kernels.cuda.Installation;
import org.madgrav.kernels.cuda.Libraries;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens what the setting {@code device} asks for. A GPU is used only once it has agreed with the CPU. */
public final class Devices {
    private static final Logger LOG = LoggerFactory.getLogger(Devices.class);

    private Devices() {}

    public static Device open(Settings settings, TrainedNetworks model, Kernels kernels) {
        DeviceChoice choice = DeviceChoice.parse(settings.text("device"));
        GpuSettings gpuSettings = GpuSettings.from(settings);
        boolean auto = choice.kind() == DeviceChoice.Kind.AUTO;
        Device cpu = new CpuDevice(kernels);

        if (choice.kind() == DeviceChoice.Kind.CPU) {
            return cpu;
        }

        List<String> problems = new ArrayList<>();
        List<CudaDevice> gpus = auto && !Installation.hasDriver()
                ? List.of()
                : openGpus(choice, model, FrontEndSettings.from(settings), gpuSettings, kernels, problems);
        if (gpus.isEmpty() && !auto) {
            throw unusable(problems.isEmpty() ? "the driver shows none" : String.join("; ", problems));
        }
        problems.forEach(problem -> LOG.warn("a GPU is not used: {}", problem));
        Device device = gpus.isEmpty() ? cpu : new GpuPool(gpus, cpu, auto, model);
        LOG.info("the networks run on {}", device.description());
        return device;
    }

    static BadInputException unusable(@Nullable String cause) {
        return new BadInputException("device", "no usable GPU: " + cause);
    }

    private static List<CudaDevice> openGpus(
            DeviceChoice choice,
            TrainedNetworks model,
            FrontEndSettings frontEnd,
            GpuSettings settings,
            Kernels kernels,
            List<String> problems) {
        List<Integer> ordinals;
        try {
            ordinals = choice.among(Libraries.countGpus());
        } catch (CudaFailure e) {
            problems.add(String.valueOf(e.getMessage()));
            return List.of();
        }
        SelfCheck check = new SelfCheck(model, frontEnd, kernels);
        List<CudaDevice> gpus = new ArrayList<>();
        for (int ordinal : ordinals) {
            try {
                gpus.add(checked(CudaDevice.open(ordinal, model, frontEnd, settings), check));
            } catch (CudaFailure e) {
                problems.add(CudaDevice.nameOf(ordinal) + ": " + e.getMessage());
            }
        }
        return gpus;
    }

    private static CudaDevice checked(CudaDevice gpu, SelfCheck check) {
        try {
            Agreement agreement = check.run(gpu, SelfCheck.TILES);
            if (!agreement.isAcceptable()) {
                throw new CudaFailure("it differs from the CPU by " + agreement.describe());
            }
            return gpu;
        } catch (RuntimeException e) {
            gpu.close();
            throw e;
        }
    }
}
