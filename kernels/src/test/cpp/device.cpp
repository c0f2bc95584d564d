// Runs the real kernels.cu on the CPU. The build defines KERNELS as its path.
#include <cmath>
#include <cstring>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "standin.h"

using standin::Grid;

// Each thread of a block that meets at barriers is a fibre. swapcontext would make a system call at every switch.
extern "C" void switch_fibre(void** save, void* resume);
asm(R"(
    .text
    .local switch_fibre
switch_fibre:
    push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15
    mov %rsp, (%rdi)
    mov %rsi, %rsp
    pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp
    ret
    .section .rodata
    .local kernel_source
kernel_source:
    .incbin ")" KERNELS R"("
    .byte 0
    .text
)");
extern "C" __attribute__((visibility("hidden"))) const char kernel_source[];

namespace {

// Stacks a power of two apart would all fall in the same cache sets.
constexpr size_t STACK_WORDS = 4096 + 40, MAX_THREADS = 1024;

Grid gridDim, blockDim, blockIdx, threadIdx;
void *scheduler, *fibres[MAX_THREADS];
alignas(16) void* stacks[MAX_THREADS][STACK_WORDS];
std::function<void()> body;
unsigned finished;
bool inFibre;

void __syncthreads() {
    if (inFibre) {
        switch_fibre(&fibres[threadIdx.x], scheduler);
    } else {
        standin::violation("__syncthreads", "a kernel listed as having barriers", 0);
    }
}

void fibreMain() {
    body();
    finished++;
    __syncthreads();
}

// Threads take turns upward and downward by block, so that a missing barrier shows whichever way the data flows.
void runBlockInFibres() {
    for (unsigned t = 0; t < blockDim.x; t++) {
        stacks[t][STACK_WORDS - 2] = (void*) fibreMain;
        fibres[t] = &stacks[t][STACK_WORDS - 8];
    }
    inFibre = true;
    for (finished = 0; finished == 0;) {
        for (unsigned t = 0; t < blockDim.x; t++) {
            threadIdx.x = blockIdx.x % 2 ? blockDim.x - 1 - t : t;
            switch_fibre(&scheduler, fibres[threadIdx.x]);
        }
    }
    inFibre = false;
    if (finished != blockDim.x) standin::violation("__syncthreads", "every thread of the block", 0);
}

double __dmul_rn(double a, double b) {
    volatile double product = a * b;
    return product;
}

unsigned __float_as_uint(float value) {
    unsigned bits;
    return memcpy(&bits, &value, sizeof bits), bits;
}

void sincospif(float x, float* sine, float* cosine) { sincosf(x * (float) M_PI, sine, cosine); }

}  // namespace

#define __global__ __attribute__((visibility("hidden")))
#define __device__ static
#define __shared__ static
#include KERNELS

namespace {

template <class T> bool usable(T* pointer) {
    return !pointer || (standin::onDevice(pointer, sizeof(T)) && (uintptr_t) pointer % sizeof(T) == 0);
}

bool usable(int) { return true; }

template <auto kernel, bool barriers, class... A, size_t... I>
std::function<void()> bound(Grid grid, Grid block, void** given, void (*)(A...), std::index_sequence<I...>) {
    std::tuple<A...> arguments{*(A*) given[I]...};
    if (!(usable(std::get<I>(arguments)) && ...)) return nullptr;
    return [=] {
        gridDim = grid, blockDim = block;
        body = [=] { kernel(std::get<I>(arguments)...); };
        for (blockIdx.z = 0; blockIdx.z < grid.z; blockIdx.z++) {
            for (blockIdx.y = 0; blockIdx.y < grid.y; blockIdx.y++) {
                for (blockIdx.x = 0; blockIdx.x < grid.x; blockIdx.x++) {
                    if (barriers) {
                        runBlockInFibres();
                    } else {
                        for (unsigned t = 0; t < block.x; t++) threadIdx.x = t, kernel(std::get<I>(arguments)...);
                    }
                }
            }
        }
    };
}

template <auto kernel, bool barriers, class... A> standin::Kernel entry(void (*signature)(A...)) {
    return {[=](Grid grid, Grid block, void** given) {
        return bound<kernel, barriers>(grid, block, given, signature, std::index_sequence_for<A...>());
    }};
}

}  // namespace

#define PLAIN(name) {#name, entry<name, false>(name)}
#define WITH_BARRIERS(name) {#name, entry<name, true>(name)}

const std::map<std::string, standin::Kernel>& standin::kernels() {
    static const std::map<std::string, Kernel> all = {
        PLAIN(bias_relu_pool),
        PLAIN(unpool),
        PLAIN(add_bias),
        WITH_BARRIERS(mean_squared_error),
        WITH_BARRIERS(global_average),
        WITH_BARRIERS(grad_cam),
        WITH_BARRIERS(correlation_peaks),
    };
    return all;
}

const char* standin::kernelSource() { return kernel_source; }
