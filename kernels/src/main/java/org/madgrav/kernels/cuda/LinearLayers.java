package org.madgrav.kernels.cuda;

import static jcuda.jcudnn.cudnnConvolutionFwdAlgo.CUDNN_CONVOLUTION_FWD_ALGO_IMPLICIT_GEMM;
import static jcuda.jcudnn.cudnnConvolutionFwdAlgo.CUDNN_CONVOLUTION_FWD_ALGO_IMPLICIT_PRECOMP_GEMM;
import static jcuda.jcudnn.cudnnConvolutionFwdAlgo.CUDNN_CONVOLUTION_FWD_ALGO_WINOGRAD;
import static jcuda.jcudnn.cudnnDataType.CUDNN_DATA_FLOAT;
import static jcuda.jcudnn.cudnnTensorFormat.CUDNN_TENSOR_NCHW;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import jcuda.Pointer;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasHandle;
import jcuda.jcublas.cublasMath;
import jcuda.jcublas.cublasOperation;
import jcuda.jcudnn.JCudnn;
import jcuda.jcudnn.cudnnConvolutionDescriptor;
import jcuda.jcudnn.cudnnConvolutionMode;
import jcuda.jcudnn.cudnnFilterDescriptor;
import jcuda.jcudnn.cudnnHandle;
import jcuda.jcudnn.cudnnMathType;
import jcuda.jcudnn.cudnnStatus;
import jcuda.jcudnn.cudnnTensorDescriptor;
import jcuda.runtime.cudaStream_t;

/** Convolutions by cuDNN and dense layers by cuBLAS, without bias, queued on a GPU. Closed with that GPU. */
public final class LinearLayers {
    /** With fewer channels on either side, Winograd's transforms cost more than they save. */
    private static final int WINOGRAD_CHANNELS = 16;

    private final Gpu gpu;
    private final cudnnHandle cudnn = new cudnnHandle();
    private final cublasHandle cublas = new cublasHandle();
    private final cudnnTensorDescriptor source = new cudnnTensorDescriptor();
    private final cudnnTensorDescriptor target = new cudnnTensorDescriptor();
    private final cudnnFilterDescriptor filter = new cudnnFilterDescriptor();
    private final cudnnConvolutionDescriptor convolution = new cudnnConvolutionDescriptor();
    private final Pointer one = scalar(1);
    private final Pointer zero = scalar(0);
    private final Arena workspaceArena = new Arena();
    private Address workspace = Address.NONE;
    private long workspaceBytes;

    public LinearLayers(Gpu gpu) {
        this.gpu = gpu;
        gpu.adopt(workspaceArena);
        cudaStream_t stream = new cudaStream_t(gpu.compute);
        Status.cublas("cublasCreate", JCublas2.cublasCreate(cublas));
        gpu.arena.onClose(() -> JCublas2.cublasDestroy(cublas));
        Status.cublas("cublasSetStream", JCublas2.cublasSetStream(cublas, stream));
        Status.cublas("cublasSetMathMode", JCublas2.cublasSetMathMode(cublas, cublasMath.CUBLAS_PEDANTIC_MATH));
        Status.cudnn("cudnnCreate", JCudnn.cudnnCreate(cudnn));
        gpu.arena.onClose(() -> JCudnn.cudnnDestroy(cudnn));
        Status.cudnn("cudnnSetStream", JCudnn.cudnnSetStream(cudnn, stream));
        createDescriptors();
    }

    private void createDescriptors() {
        for (cudnnTensorDescriptor tensor : new cudnnTensorDescriptor[] {source, target}) {
            Status.cudnn("cudnnCreateTensorDescriptor", JCudnn.cudnnCreateTensorDescriptor(tensor));
            gpu.arena.onClose(() -> JCudnn.cudnnDestroyTensorDescriptor(tensor));
        }
        Status.cudnn("cudnnCreateFilterDescriptor", JCudnn.cudnnCreateFilterDescriptor(filter));
        gpu.arena.onClose(() -> JCudnn.cudnnDestroyFilterDescriptor(filter));
        Status.cudnn("cudnnCreateConvolutionDescriptor", JCudnn.cudnnCreateConvolutionDescriptor(convolution));
        gpu.arena.onClose(() -> JCudnn.cudnnDestroyConvolutionDescriptor(convolution));
        Status.cudnn(
                "cudnnSetConvolution2dDescriptor",
                JCudnn.cudnnSetConvolution2dDescriptor(
                        convolution, 1, 1, 1, 1, 1, 1, cudnnConvolutionMode.CUDNN_CROSS_CORRELATION, CUDNN_DATA_FLOAT));
        // From Ampere on, the default is TF32, whose 10-bit mantissa would shift σ.
        Status.cudnn(
                "cudnnSetConvolutionMathType",
                JCudnn.cudnnSetConvolutionMathType(convolution, cudnnMathType.CUDNN_FMA_MATH));
    }

    /** The value lies off the heap, because JCuda holds up the garbage collector while a call uses a Java array. */
    private static Pointer scalar(float value) {
        return Pointer.to(ByteBuffer.allocateDirect(Float.BYTES)
                .order(ByteOrder.nativeOrder())
                .putFloat(0, value));
    }

    /** 3 × 3 with zero padding 1. Weights are outputs × inputs × 3 × 3. Returns the shape of {@code out}. */
    public Shape convolve(Address in, Shape shape, Address weights, int outputs, Address out) {
        describe(source, shape);
        describe(target, shape.withChannels(outputs));
        Status.cudnn(
                "cudnnSetFilter4dDescriptor",
                JCudnn.cudnnSetFilter4dDescriptor(
                        filter, CUDNN_DATA_FLOAT, CUDNN_TENSOR_NCHW, outputs, shape.channels(), 3, 3));
        // We choose the algorithm, because cuDNN's own choice, and so its rounding, would vary with the batch size.
        int algorithm = Math.min(shape.channels(), outputs) >= WINOGRAD_CHANNELS
                ? CUDNN_CONVOLUTION_FWD_ALGO_WINOGRAD
                : CUDNN_CONVOLUTION_FWD_ALGO_IMPLICIT_PRECOMP_GEMM;
        int status = forward(algorithm, in, weights, out);
        if (status == cudnnStatus.CUDNN_STATUS_NOT_SUPPORTED) {
            status = forward(CUDNN_CONVOLUTION_FWD_ALGO_IMPLICIT_GEMM, in, weights, out);
        }
        Status.cudnn("cudnnConvolutionForward", status);
        return shape.withChannels(outputs);
    }

    private static void describe(cudnnTensorDescriptor tensor, Shape shape) {
        Status.cudnn(
                "cudnnSetTensor4dDescriptor",
                JCudnn.cudnnSetTensor4dDescriptor(
                        tensor,
                        CUDNN_TENSOR_NCHW,
                        CUDNN_DATA_FLOAT,
                        shape.pictures(),
                        shape.channels(),
                        shape.height(),
                        shape.width()));
    }

    private int forward(int algorithm, Address in, Address weights, Address out) {
        long[] needed = new long[1];
        int status = JCudnn.cudnnGetConvolutionForwardWorkspaceSize(
                cudnn, source, filter, convolution, target, algorithm, needed);
        if (status != cudnnStatus.CUDNN_STATUS_SUCCESS) {
            return status;
        }
        if (needed[0] > workspaceBytes) {
            releaseWorkspace();
            workspace = workspaceArena.bytes(needed[0]);
            workspaceBytes = needed[0];
        }
        return JCudnn.cudnnConvolutionForward(
                cudnn,
                one,
                source,
                in.pointer,
                filter,
                weights.pointer,
                convolution,
                algorithm,
                workspace.pointer,
                workspaceBytes,
                zero,
                target,
                out.pointer);
    }

    /** Waits for all queued work, and gives back cuDNN's scratch space. It grows again as needed. */
    public void releaseWorkspace() {
        gpu.synchronize();
        workspaceArena.close();
        workspace = Address.NONE;
        workspaceBytes = 0;
    }

    /** Row-major: {@code in} is pictures × inputs, weights are outputs × inputs, {@code out} is pictures × outputs. */
    public void dense(Address in, int pictures, int inputs, Address weights, int outputs, Address out) {
        // cuBLAS is column-major, so it sees each of these transposed.
        Status.cublas(
                "cublasSgemm",
                JCublas2.cublasSgemm(
                        cublas,
                        cublasOperation.CUBLAS_OP_T,
                        cublasOperation.CUBLAS_OP_N,
                        outputs,
                        pictures,
                        inputs,
                        one,
                        weights.pointer,
                        inputs,
                        in.pointer,
                        inputs,
                        zero,
                        out.pointer,
                        outputs));
    }
}
