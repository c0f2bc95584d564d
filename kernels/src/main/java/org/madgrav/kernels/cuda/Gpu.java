package org.madgrav.kernels.cuda;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;

/**
 * One GPU's primary context, which cuDNN and cuBLAS share, with a stream for uploads and another for all else. It
 * serves one thread at a time, and that thread calls {@link #enter} first.
 */
public final class Gpu implements AutoCloseable {
    /** Compute capability 9.0, the last for which cuDNN 8 has code. */
    private static final int NEWEST_CAPABILITY = 90;

    private static final long SHORTEST_NAP_NANOS = 20_000;
    private static final long LONGEST_NAP_NANOS = 1_000_000;

    final Arena arena = new Arena();
    final CUstream uploads = new CUstream();
    final CUstream compute = new CUstream();
    private final List<CUstream> streams = new ArrayList<>();
    private final CUdevice device = new CUdevice();
    private final CUcontext context = new CUcontext();
    private final double timeLimitSeconds;
    private boolean hung;

    private Gpu(double timeLimitSeconds) {
        this.timeLimitSeconds = timeLimitSeconds;
    }

    /**
     * {@code ordinal} is below {@link Libraries#countGpus}. The calling thread has entered the result.
     *
     * @param timeLimitSeconds the longest wait for queued work, after which the GPU counts as hung
     */
    public static Gpu open(int ordinal, double timeLimitSeconds) {
        Gpu gpu = new Gpu(timeLimitSeconds);
        Status.driver("cuDeviceGet", JCudaDriver.cuDeviceGet(gpu.device, ordinal));
        int capability = gpu.capability();
        if (capability > NEWEST_CAPABILITY) {
            throw new CudaFailure(gpu.productName() + " has compute capability " + capability / 10 + "."
                    + capability % 10 + ", and cuDNN 8 supports none above 9.0");
        }
        Status.driver("cuDevicePrimaryCtxRetain", JCudaDriver.cuDevicePrimaryCtxRetain(gpu.context, gpu.device));
        try {
            gpu.enter();
            gpu.create(gpu.uploads);
            gpu.create(gpu.compute);
            return gpu;
        } catch (RuntimeException e) {
            gpu.close();
            throw e;
        }
    }

    private void create(CUstream stream) {
        Status.driver("cuStreamCreate", JCudaDriver.cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING));
        streams.add(stream);
        arena.onClose(() -> JCudaDriver.cuStreamDestroy(stream));
    }

    /** Makes this the GPU to which the calling thread's calls go. */
    public void enter() {
        refuseIfHung();
        Status.driver("cuCtxSetCurrent", JCudaDriver.cuCtxSetCurrent(context));
    }

    public String productName() {
        byte[] name = new byte[256];
        Status.driver("cuDeviceGetName", JCudaDriver.cuDeviceGetName(name, name.length, device));
        String padded = new String(name, StandardCharsets.UTF_8) + '\0';
        return padded.substring(0, padded.indexOf('\0'));
    }

    /** Compute capability 8.6 is 86. */
    int capability() {
        return 10 * attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
                + attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
    }

    private int attribute(int which) {
        int[] value = new int[1];
        Status.driver("cuDeviceGetAttribute", JCudaDriver.cuDeviceGetAttribute(value, which, device));
        return value[0];
    }

    public long freeBytes() {
        long[] free = new long[1];
        Status.driver("cuMemGetInfo", JCudaDriver.cuMemGetInfo(free, new long[1]));
        return free[0];
    }

    /** Waits for all queued work. */
    void synchronize() {
        streams.forEach(stream -> await("cuStreamQuery", () -> JCudaDriver.cuStreamQuery(stream)));
    }

    /**
     * Repeats a query until its work is done. CUDA's own waits have no time limit, so a hung GPU would hold the thread
     * for ever. The naps leave the core to the front end, and grow with the wait so that they add little to it.
     */
    void await(String call, IntSupplier query) {
        long start = System.nanoTime();
        long waited = 0;
        int status;
        while ((status = query.getAsInt()) == CUresult.CUDA_ERROR_NOT_READY) {
            // The time was read before the query, so a process that was only suspended does not blame its GPU.
            hung = waited > timeLimitSeconds * 1e9;
            refuseIfHung();
            LockSupport.parkNanos(Math.max(SHORTEST_NAP_NANOS, Math.min(LONGEST_NAP_NANOS, waited / 16)));
            waited = System.nanoTime() - start;
        }
        Status.driver(call, status);
    }

    private void refuseIfHung() {
        if (hung) {
            throw new CudaFailure("it gave no answer within gpu.timeout-seconds, " + timeLimitSeconds + " s");
        }
    }

    /** Has another arena closed with this GPU, before the streams and the context go. */
    public void adopt(Arena other) {
        arena.onClose(other::close);
    }

    /**
     * Works from any thread, and on a GPU that is lost. A hung GPU keeps its memory until the process ends, because
     * freeing it would wait for the GPU.
     */
    @Override
    public void close() {
        try {
            enter();
            synchronize();
        } catch (CudaFailure e) {
            if (hung) {
                return;
            }
        }
        arena.close();
        JCudaDriver.cuCtxSetCurrent(new CUcontext());
        JCudaDriver.cuDevicePrimaryCtxRelease(device);
    }
}
