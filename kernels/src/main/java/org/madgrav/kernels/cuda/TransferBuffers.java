package org.madgrav.kernels.cuda;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.stream.IntStream;
import jcuda.driver.CUevent;
import jcuda.driver.JCudaDriver;

/**
 * The memory through which one batch goes to a GPU and back. The order of use is {@code put}, {@link #upload}, the
 * layers, {@link #download}, {@link #await}. Sizes are in 32-bit words.
 */
public final class TransferBuffers {
    private final Gpu gpu;
    private final Arena.Pinned hostInput;
    private final Arena.Pinned hostOutput;
    private final ByteBuffer staged;
    private final Address input;
    private final Address output;
    private final CUevent uploaded;
    private final CUevent finished;
    private int outputWords;

    public TransferBuffers(Gpu gpu, Arena arena, int inputCapacity, int outputCapacity) {
        this.gpu = gpu;
        hostInput = arena.pinned(inputCapacity);
        hostOutput = arena.pinned(outputCapacity);
        staged = hostInput.bytes().order(ByteOrder.nativeOrder());
        input = arena.floats(inputCapacity);
        output = arena.floats(outputCapacity);
        uploaded = arena.event();
        finished = arena.event();
    }

    public Address input() {
        return input;
    }

    public Address output() {
        return output;
    }

    public void put(float[] values) {
        staged.asFloatBuffer().put(values);
        staged.position(staged.position() + values.length * Float.BYTES);
    }

    public void put(int value) {
        staged.putInt(value);
    }

    /** Queues the copy of what was put. Layers queued after this wait for it. */
    public void upload() {
        Status.driver(
                "cuMemcpyHtoDAsync",
                JCudaDriver.cuMemcpyHtoDAsync(input.pointer, hostInput.pointer(), staged.position(), gpu.uploads));
        Status.driver("cuEventRecord", JCudaDriver.cuEventRecord(uploaded, gpu.uploads));
        Status.driver("cuStreamWaitEvent", JCudaDriver.cuStreamWaitEvent(gpu.compute, uploaded, 0));
    }

    /** Queues the copy of the start of the output, behind the layers. */
    public void download(int words) {
        outputWords = words;
        Status.driver(
                "cuMemcpyDtoHAsync",
                JCudaDriver.cuMemcpyDtoHAsync(
                        hostOutput.pointer(), output.pointer, (long) words * Float.BYTES, gpu.compute));
        Status.driver("cuEventRecord", JCudaDriver.cuEventRecord(finished, gpu.compute));
    }

    /** Waits for the output, and readies the buffers for another batch. Finite input must give finite output. */
    public float[] await() {
        gpu.await("cuEventQuery", () -> JCudaDriver.cuEventQuery(finished));
        float[] values = new float[outputWords];
        hostOutput.bytes().asFloatBuffer().get(values);
        if (!isFinite(FloatBuffer.wrap(values)) && isFinite(staged.flip().asFloatBuffer())) {
            throw new CudaFailure("it gave a result that is not finite");
        }
        staged.clear();
        return values;
    }

    /** A small integer passes, read as a float. */
    private static boolean isFinite(FloatBuffer values) {
        return IntStream.range(0, values.limit()).allMatch(i -> Float.isFinite(values.get(i)));
    }
}
