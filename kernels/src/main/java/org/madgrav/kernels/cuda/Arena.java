package org.madgrav.kernels.cuda;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;
import jcuda.driver.JCudaDriver;

/** Memory and handles on the current GPU that are released together, once no queued work is using them. */
public final class Arena implements AutoCloseable {
    /** Page-locked host memory, which a GPU can copy while it computes. */
    record Pinned(Pointer pointer, ByteBuffer bytes) {}

    private final Deque<Runnable> releases = new ArrayDeque<>();

    /** Uninitialised memory. */
    public Address bytes(long count) {
        CUdeviceptr pointer = new CUdeviceptr();
        Status.driver("cuMemAlloc", JCudaDriver.cuMemAlloc(pointer, count));
        onClose(() -> JCudaDriver.cuMemFree(pointer));
        return new Address(pointer);
    }

    public Address floats(long count) {
        return bytes(count * Float.BYTES);
    }

    /** A copy that is complete on return. */
    public Address copyOf(float[] values) {
        Address copy = floats(values.length);
        Status.driver(
                "cuMemcpyHtoD",
                JCudaDriver.cuMemcpyHtoD(copy.pointer, Pointer.to(values), (long) values.length * Float.BYTES));
        // A copy from pageable memory may return before it lands, and our streams do not wait for the default one.
        Status.driver("cuCtxSynchronize", JCudaDriver.cuCtxSynchronize());
        return copy;
    }

    Pinned pinned(int words) {
        long bytes = (long) words * Float.BYTES;
        Pointer pointer = new Pointer();
        Status.driver("cuMemAllocHost", JCudaDriver.cuMemAllocHost(pointer, bytes));
        onClose(() -> JCudaDriver.cuMemFreeHost(pointer));
        return new Pinned(pointer, pointer.getByteBuffer(0, bytes));
    }

    CUevent event() {
        CUevent event = new CUevent();

        Status.driver("cuEventCreate", JCudaDriver.cuEventCreate(event, CUevent_flags.CU_EVENT_DISABLE_TIMING));
        onClose(() -> JCudaDriver.cuEventDestroy(event));
        return event;
    }

    void onClose(Runnable release) {
        releases.push(release);
    }

    /** Leaves the arena empty and usable. Refusals are ignored: a lost GPU frees all when its context is released. */
    @Override
    public void close() {
        while (!releases.isEmpty()) {
            releases.pop().run();
        }
    }
}
