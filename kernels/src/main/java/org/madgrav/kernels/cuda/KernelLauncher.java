package org.madgrav.kernels.cuda;

import java.util.HashMap;
import java.util.Map;
import jcuda.Pointer;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;

/** Queues the kernels of kernels.cu, where each is described, on a GPU. Closed with that GPU. */
public final class KernelLauncher {
    /** THREADS in kernels.cu. */
    private static final int THREADS = 128;

    /** MAX_BINS in kernels.cu. */
    private static final int MAX_BINS = 2048;

    private record Grid(int x, int y, int z) {
        static Grid ofPixels(Shape shape) {
            return new Grid((shape.pixels() + THREADS - 1) / THREADS, shape.channels(), shape.pictures());
        }

        static Grid ofBlocks(int blocks) {
            return new Grid(blocks, 1, 1);
        }
    }

    private final Gpu gpu;
    private final CUmodule module = new CUmodule();
    private final Map<String, CUfunction> functions = new HashMap<>();

    public KernelLauncher(Gpu gpu) {
        this.gpu = gpu;
        Status.driver(
                "cuModuleLoadData", JCudaDriver.cuModuleLoadData(module, KernelCompiler.imageFor(gpu.capability())));
        gpu.arena.onClose(() -> JCudaDriver.cuModuleUnload(module));
    }

    /** {@code switches} may be {@link Address#NONE}. Returns the shape of {@code out}. */
    public Shape biasReluPool(Address sums, Shape shape, Address bias, Address out, Address switches) {
        Shape pooled = shape.pooled();
        launch("bias_relu_pool", Grid.ofPixels(pooled), sums, bias, out, switches, shape.height(), shape.width());
        return pooled;
    }

    /** Returns the shape of {@code out}. */
    public Shape unpool(Address pooled, Shape shape, Address switches, Address out) {
        launch("unpool", Grid.ofPixels(shape), pooled, switches, out, shape.height(), shape.width());
        return shape.unpooled();
    }

    public void addBias(Address sums, Shape shape, Address bias, Address out) {
        launch("add_bias", Grid.ofPixels(shape), sums, bias, out, shape.pixels(), 0);
    }

    public void biasRelu(Address sums, Shape shape, Address bias) {
        launch("add_bias", Grid.ofPixels(shape), sums, bias, sums, shape.pixels(), 1);
    }

    public void meanSquaredError(Address tiles, Address sums, Shape shape, Address bias, Address errors) {
        launch("mean_squared_error", Grid.ofBlocks(shape.pictures()), tiles, sums, bias, errors, shape.pixels());
    }

    public void globalAverage(Address maps, Shape shape, Address means) {
        launch("global_average", Grid.ofBlocks(shape.pictures() * shape.channels()), maps, means, shape.pixels());
    }

    /** {@code inner} and {@code outer} are the weights into and out of the head's {@code units} hidden units. */
    public void gradCam(
            Address maps, Shape shape, Address hidden, int units, Address inner, Address outer, Address columns) {
        if (!shape.equals(new Shape(shape.pictures(), THREADS, 16, 8))) {
            throw new IllegalArgumentException("Grad-CAM is not written for " + shape);
        }
        launch("grad_cam", Grid.ofBlocks(shape.pictures()), maps, hidden, inner, outer, columns, units);
    }

    /** For bins from {@code firstBin} of a transform of {@code length} samples. */
    public void correlationPeaks(
            Address spectra, Address pairs, int count, int length, int firstBin, int bins, int maxLag, Address peaks) {
        if (bins > MAX_BINS) {
            throw new IllegalArgumentException(bins + " bins do not fit in shared memory");
        }
        launch("correlation_peaks", Grid.ofBlocks(count), spectra, pairs, peaks, length, firstBin, bins, maxLag);
    }

    /** Each argument is an {@link Address} or an integer. */
    private void launch(String kernel, Grid grid, Object... arguments) {
        Pointer[] places = new Pointer[arguments.length];
        for (int i = 0; i < places.length; i++) {
            places[i] = arguments[i] instanceof Address address
                    ? Pointer.to(address.pointer)
                    : Pointer.to(new int[] {(Integer) arguments[i]});
        }
        CUfunction function = functions.computeIfAbsent(kernel, this::find);
        Status.driver(
                "cuLaunchKernel (" + kernel + ")",
                JCudaDriver.cuLaunchKernel(
                        function, grid.x, grid.y, grid.z, THREADS, 1, 1, 0, gpu.compute, Pointer.to(places), null));
    }

    private CUfunction find(String kernel) {
        CUfunction function = new CUfunction();
        Status.driver("cuModuleGetFunction", JCudaDriver.cuModuleGetFunction(function, module, kernel));
        return function;
    }
}
