// libcudnn.so.8: 3 x 3 forward convolutions of NCHW floats. Any other kind is refused.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>

#include "standin.h"

using namespace standin;

namespace {

enum { NO_HANDLE = 1, ALLOC_FAILED = 2, BAD_PARAM = 3, EXECUTION_FAILED = 8, NOT_SUPPORTED = 9 };
enum { NCHW = 0, FLOAT = 0, CROSS_CORRELATION = 1, FMA_MATH = 3 };
enum { IMPLICIT_GEMM = 0, DIRECT = 3, WINOGRAD = 6, ALGORITHMS = 8 };

struct Dnn : Object {
    Stream* stream = nullptr;
};

struct Sizes {
    int n = 0, c = 0, h = 0, w = 0;
    size_t bytes() const { return sizeof(float) * n * c * h * w; }
};

struct Tensor : Object, Sizes {};
struct Filter : Object, Sizes {};

struct Convolution : Object {
    bool set = false;
    int math = 0;
};

typedef float Lanes __attribute__((vector_size(64), aligned(4)));
constexpr int LANES = 16, VECTORS = 2, RUN = LANES * VECTORS;

// A padded plane is taken as one long row, so every tap is a shift. What lands in the padding is thrown away.
template <int GROUP> void convolvePicture(Sizes in, const float* padded, const float* weights, int outputs, float* out) {
    int stride = in.w + 2, plane = (in.h + 2) * stride, length = in.h * stride;
    std::vector<float> rows(GROUP * (length + RUN));
    for (int first = 0; first < outputs; first += GROUP) {
        for (int at = 0; at < length; at += RUN) {
            Lanes sums[GROUP][VECTORS] = {};
            for (int c = 0; c < in.c; c++) {
#pragma GCC unroll 9
                for (int tap = 0; tap < 9; tap++) {
                    const Lanes* x = (const Lanes*) (padded + c * plane + at + tap / 3 * stride + tap % 3);
#pragma GCC unroll 8
                    for (int o = 0; o < GROUP; o++) {
                        float weight = weights[((first + o) * in.c + c) * 9 + tap];
                        sums[o][0] += x[0] * weight;
                        sums[o][1] += x[1] * weight;
                    }
                }
            }
#pragma GCC unroll 8
            for (int o = 0; o < GROUP; o++) {
                Lanes* row = (Lanes*) &rows[o * (length + RUN) + at];
                row[0] = sums[o][0], row[1] = sums[o][1];
            }
        }
        for (int o = 0; o < GROUP; o++) {
            for (int y = 0; y < in.h; y++) {
                std::copy_n(&rows[o * (length + RUN) + y * stride], in.w, out + ((first + o) * in.h + y) * in.w);
            }
        }
    }
}

void convolve(Sizes in, const float* x, const float* weights, int outputs, float* y) {
    std::vector<float> padded(in.c * (in.h + 2) * (in.w + 2) + 2 * RUN);
    for (int picture = 0; picture < in.n; picture++, y += outputs * in.h * in.w) {
        for (int row = 0; row < in.c * in.h; row++, x += in.w) {
            std::copy_n(x, in.w, &padded[(row + row / in.h * 2 + 1) * (in.w + 2) + 1]);
        }
        (outputs % 8 ? convolvePicture<1> : convolvePicture<8>)(in, padded.data(), weights, outputs, y);
    }
}

// Winograd's algorithm rounds each row of its tiles in another way, so equal rows of input give unequal rows of output.
void roundOddRowsUp(Sizes out, float* y) {
    for (int row = 1; row < out.n * out.c * out.h; row++) {
        if (row % out.h % 2 == 0) continue;
        for (int x = 0; x < out.w; x++) y[row * out.w + x] *= 1 + 0x1p-21f;
    }
}

bool due(const char* kind) { return fault(current(), kind) >= 0 && current()->convolutions > fault(current(), kind); }

template <class T> int create(void** handle) {
    LOCKED;
    return *handle = keep(new T, nullptr), SUCCESS;
}

template <class T> int destroy(void* handle) {
    LOCKED;
    REQUIRE(live<T>(handle), BAD_PARAM);
    return drop(find(handle)), SUCCESS;
}

template <class T> int describe(void* handle, int format, int type, Sizes sizes) {
    LOCKED;
    REQUIRE(live<T>(handle) && sizes.n > 0 && sizes.c > 0 && sizes.h > 0 && sizes.w > 0, BAD_PARAM);
    REQUIRE(format == NCHW && type == FLOAT && sizes.bytes() / sizeof(float) < 1ul << 31, NOT_SUPPORTED);
    return *static_cast<Sizes*>(live<T>(handle)) = sizes, SUCCESS;
}

}  // namespace

#define WITH_HANDLE               \
    LOCKED;                       \
    Dnn* dnn = live<Dnn>(handle); \
    REQUIRE(dnn, BAD_PARAM);      \
    if (current()->lost) return EXECUTION_FAILED

extern "C" {

int cudnnOpsInferVersionCheck() { return SUCCESS; }

// With STANDIN_BROKEN_CUDNN, ends the process as cuDNN 8 does when one of its parts is missing.
int cudnnCnnInferVersionCheck() {
    if (!getenv("STANDIN_BROKEN_CUDNN")) return SUCCESS;
    fprintf(stderr, "Could not load library libcudnn_cnn_infer.so.8\n");
    _Exit(134);
}

int cudnnCreate(void** handle) {
    LOCKED;
    REQUIRE(current(), NO_HANDLE);
    return current()->lost ? (int) NO_HANDLE : (*handle = keep(new Dnn, current()), SUCCESS);
}

int cudnnDestroy(void* handle) {
    WITH_HANDLE;
    return drop(dnn), SUCCESS;
}

int cudnnSetStream(void* handle, void* stream) {
    WITH_HANDLE;
    REQUIRE(live<Stream>(stream), BAD_PARAM);
    return dnn->stream = live<Stream>(stream), SUCCESS;
}

int cudnnCreateTensorDescriptor(void** handle) { return create<Tensor>(handle); }
int cudnnCreateFilterDescriptor(void** handle) { return create<Filter>(handle); }
int cudnnCreateConvolutionDescriptor(void** handle) { return create<Convolution>(handle); }
int cudnnDestroyTensorDescriptor(void* handle) { return destroy<Tensor>(handle); }
int cudnnDestroyFilterDescriptor(void* handle) { return destroy<Filter>(handle); }
int cudnnDestroyConvolutionDescriptor(void* handle) { return destroy<Convolution>(handle); }

int cudnnSetTensor4dDescriptor(void* handle, int format, int type, int n, int c, int h, int w) {
    return describe<Tensor>(handle, format, type, {n, c, h, w});
}

int cudnnSetFilter4dDescriptor(void* handle, int type, int format, int k, int c, int h, int w) {
    return describe<Filter>(handle, format, type, {k, c, h, w});
}

int cudnnSetConvolution2dDescriptor(void* handle, int padH, int padW, int u, int v, int dilationH, int dilationW, int mode, int type) {
    LOCKED;
    REQUIRE(live<Convolution>(handle), BAD_PARAM);
    REQUIRE(padH == 1 && padW == 1 && u == 1 && v == 1 && dilationH == 1 && dilationW == 1, NOT_SUPPORTED);
    REQUIRE(mode == CROSS_CORRELATION && type == FLOAT, NOT_SUPPORTED);
    return live<Convolution>(handle)->set = true, SUCCESS;
}

int cudnnSetConvolutionMathType(void* handle, int math) {
    LOCKED;
    REQUIRE(live<Convolution>(handle) && math >= 0 && math <= FMA_MATH, BAD_PARAM);
    return live<Convolution>(handle)->math = math, SUCCESS;
}

int cudnnGetConvolutionForwardWorkspaceSize(
        void* handle, void* xHandle, void* wHandle, void* convolutionHandle, void* yHandle, int algorithm, size_t* bytes) {
    WITH_HANDLE;
    Tensor *x = live<Tensor>(xHandle), *y = live<Tensor>(yHandle);
    Filter* w = live<Filter>(wHandle);
    Convolution* convolution = live<Convolution>(convolutionHandle);
    REQUIRE(x && y && w && convolution && convolution->set && x->n > 0 && w->h == 3 && w->w == 3, BAD_PARAM);
    REQUIRE(x->c == w->c && y->n == x->n && y->c == w->n && y->h == x->h && y->w == x->w, BAD_PARAM);
    REQUIRE(algorithm >= 0 && algorithm < ALGORITHMS, BAD_PARAM);
    // Any other kind of arithmetic may be TF32.
    REQUIRE(convolution->math == FMA_MATH, NOT_SUPPORTED);
    // cuDNN may decline any algorithm but the first. Declining odd widths makes the caller fall back.
    if (algorithm == DIRECT || (algorithm == WINOGRAD && x->w % 2)) return NOT_SUPPORTED;
    return *bytes = algorithm == IMPLICIT_GEMM ? 0 : 2 * w->bytes() + 1024 * x->n, SUCCESS;
}

int cudnnConvolutionForward(void* handle, const float* alpha, void* xHandle, const float* x, void* wHandle, const float* w,
        void* convolution, int algorithm, void* workspace, size_t workspaceBytes, const float* beta, void* yHandle, float* y) {
    WITH_HANDLE;
    size_t needed;
    int status = cudnnGetConvolutionForwardWorkspaceSize(handle, xHandle, wHandle, convolution, yHandle, algorithm, &needed);
    if (status != SUCCESS) return status;
    Sizes in = *live<Tensor>(xHandle), out = *live<Tensor>(yHandle);
    REQUIRE(live<Stream>(dnn->stream), BAD_PARAM);
    REQUIRE(workspaceBytes >= needed && (workspaceBytes == 0 || onDevice(workspace, workspaceBytes)), BAD_PARAM);
    REQUIRE(onDevice(x, in.bytes()) && onDevice(w, live<Filter>(wHandle)->bytes()) && onDevice(y, out.bytes()), BAD_PARAM);
    REQUIRE(((uintptr_t) x | (uintptr_t) w | (uintptr_t) y | (uintptr_t) workspace) % 16 == 0, BAD_PARAM);
    REQUIRE(!overlap(x, in.bytes(), y, out.bytes()), BAD_PARAM);
    REQUIRE(alpha && beta && !onDevice(alpha, 1) && !onDevice(beta, 1) && *alpha == 1 && *beta == 0, BAD_PARAM);

    if (current()->convolutions++ == fault(current(), "oom")) return ALLOC_FAILED;
    // As on hardware, the failure shows only in a later call.
    current()->lost = due("lost");
    current()->hung = due("hang");
    float gain = due("nan") ? NAN : due("wrong") ? 1.02f : 1;
    dnn->stream->add([=] {
        if (needed > 0) memset(workspace, 0xff, needed);
        convolve(in, x, w, out.c, y);
        if (algorithm == WINOGRAD) roundOddRowsUp(out, y);
        if (gain != 1) std::transform(y, y + out.bytes() / sizeof(float), y, [=](float value) { return gain * value; });
    });
    return SUCCESS;
}

}  // extern "C"
