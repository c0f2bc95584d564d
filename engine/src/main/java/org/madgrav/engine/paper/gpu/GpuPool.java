package org.madgrav.engine.paper.gpu;

import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.madgrav.engine.paper.features.PeakScreen;
import org.madgrav.engine.paper.networks.Device;
import org.madgrav.engine.paper.networks.Networks;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.paper.networks.TileScorer;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.kernels.cuda.CudaFailure;

/**
 * Some GPUs and the CPU. The first pass feeds the GPUs through batchers; all later work (specialists, the veto,
 * injections, coherence) borrows one for a call at a time, whether it is for zero lag or for a slide.
 */
final class GpuPool implements Device {
    private final List<CudaDevice> gpus;
    private final Device cpu;
    private final boolean cpuAssists;
    private final TrainedNetworks model;
    private final Queue<CudaDevice> free;
    private final AtomicInteger turn = new AtomicInteger();

    GpuPool(List<CudaDevice> gpus, Device cpu, boolean cpuAssists, TrainedNetworks model) {
        this.gpus = List.copyOf(gpus);
        this.cpu = cpu;
        this.cpuAssists = cpuAssists;
        this.model = model;
        free = new ConcurrentLinkedQueue<>(gpus);
    }

    @Override
    public String description() {
        return gpus.stream().map(CudaDevice::description).collect(Collectors.joining(", "))
                + (cpuAssists ? " and " + cpu.description() : "");
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Comparing weights would cost more than this saves.
    public Networks open(TrainedNetworks wanted) {
        Networks fallback = cpu.open(wanted);
        return wanted == model ? new PooledNetworks(fallback) : fallback;
    }

    @Override
    public List<TileScorer> accelerators() {
        return List.copyOf(gpus);
    }

    @Override
    public Device cpu() {
        return cpu;
    }

    @Override
    public boolean cpuAssists() {
        return cpuAssists;
    }

    @Override
    public PeakScreen peakScreen() {
        return pairs -> onFreeGpu(gpu -> gpu.peaks(pairs.get()));
    }

    @Override
    public void close() {
        gpus.forEach(CudaDevice::close);
    }

    private <R> Optional<R> onFreeGpu(Function<CudaDevice, R> work) {
        CudaDevice gpu = free.poll();
        if (gpu == null) {
            return Optional.empty();
        }
        try {
            return attempt(gpu, work);
        } finally {
            if (!gpu.isRetired()) {
                free.add(gpu);
            }
        }
    }

    /** Waits for a busy GPU if it must. Gives nothing only if all are retired. */
    private <R> Optional<R> onAnyGpu(Function<CudaDevice, R> work) {
        int first = turn.getAndIncrement();
        Optional<R> result = Optional.empty();
        for (int i = 0; i < gpus.size() && result.isEmpty(); i++) {
            result = attempt(gpus.get(Math.floorMod((long) first + i, gpus.size())), work);
        }
        return result;
    }

    private static <R> Optional<R> attempt(CudaDevice gpu, Function<CudaDevice, R> work) {
        try {
            return gpu.isRetired() ? Optional.empty() : Optional.of(work.apply(gpu));
        } catch (CudaFailure e) {
            gpu.retire(e);
            return Optional.empty();
        }
    }

    /** Runs each call on a free GPU. If none is free it uses the CPU, or waits for a GPU if the CPU does not assist. */
    private final class PooledNetworks implements Networks {
        private final Networks fallback;

        PooledNetworks(Networks fallback) {
            this.fallback = fallback;
        }

        @Override
        public void reconstruct(float[][] tiles, int count, float[] meanSquaredErrors) {
            run(networks -> networks.reconstruct(tiles, count, meanSquaredErrors));
        }

        @Override
        public void classify(float[][] tiles, int count, float[] logits, int[] camColumns) {
            run(networks -> networks.classify(tiles, count, logits, camColumns));
        }

        @Override
        public void judge(Specialist specialist, float[][] cropsH1, float[][] cropsL1, int count, float[] scores) {
            run(networks -> networks.judge(specialist, cropsH1, cropsL1, count, scores));
        }

        private void run(Consumer<Networks> call) {
            Function<CudaDevice, Boolean> work = gpu -> {
                call.accept(gpu);
                return true;
            };
            if (onFreeGpu(work).isEmpty() && (cpuAssists || onAnyGpu(work).isEmpty())) {
                call.accept(fallback);
            }
        }
    }
}
