package org.madgrav.kernels.cuda;

import java.nio.charset.StandardCharsets;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;

/**
 * One GPU's primary context, which cuDNN and cuBLAS share, with a stream for uploads and another for all else. It
 * serves one thread at a time, and that thread calls {@link #enter} first.
 */
public final class Gpu implements AutoCloseable {
    final Arena arena = new Arena();
    final CUstream uploads = new CUstream();
    final CUstream compute = new CUstream();
    private final CUdevice device = new CUdevice();
    private final CUcontext context = new CUcontext();

    private Gpu() {}

    /** {@code ordinal} is below {@link Libraries#countGpus}. The calling thread has entered the result. */
    public static Gpu open(int ordinal) {
        Gpu gpu = new Gpu();
        Status.driver("cuDeviceGet", JCudaDriver.cuDeviceGet(gpu.device, ordinal));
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
        arena.onClose(() -> JCudaDriver.cuStreamDestroy(stream));
    }

    /** Makes this the GPU to which the calling thread's calls go. */
    public void enter() {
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
        Status.driver("cuCtxSynchronize", JCudaDriver.cuCtxSynchronize());
    }

    /** Has another arena closed with this GPU, before the streams and the context go. */
    public void adopt(Arena other) {
        arena.onClose(other::close);
    }

    /** Works from any thread, and on a GPU that is lost. */
    @Override
    public void close() {
        JCudaDriver.cuCtxSetCurrent(context);
        JCudaDriver.cuCtxSynchronize();
        arena.close();
        JCudaDriver.cuCtxSetCurrent(new CUcontext());
        JCudaDriver.cuDevicePrimaryCtxRelease(device);
    }
}
