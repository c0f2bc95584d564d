// What cuDNN and cuBLAS do not do. NVRTC compiles this at start-up, so it includes no header.
// Maps are picture x channel x row x column. No sum uses atomics, so every result is repeatable.

#define THREADS 128
#define MAX_BINS 2048

// As in Pooling.java: the head start, in units in the last place, that a pooling source has over the next.
#define TIE_ULPS 128

// The element-wise kernels run on a grid of pixels x channels x pictures.
__device__ inline int pixel_index() { return blockIdx.x * blockDim.x + threadIdx.x; }
__device__ inline int plane_index() { return blockIdx.z * gridDim.y + blockIdx.y; }

// The larger of two values that are not negative. Unlike fmaxf it keeps a NaN, by which the host detects a faulty GPU.
__device__ inline float larger(float a, float b) { return __float_as_uint(a) > __float_as_uint(b) ? a : b; }

// The sum over a block of THREADS threads, all of which must call it, once.
__device__ inline float block_sum(float value) {
    __shared__ float partial[THREADS];
    partial[threadIdx.x] = value;
    for (unsigned half = THREADS / 2; half > 0; half /= 2) {
        __syncthreads();
        if (threadIdx.x < half) partial[threadIdx.x] += partial[threadIdx.x + half];
    }
    __syncthreads();
    return partial[0];
}

// 2 x 2 maximum after bias and ReLU. An odd last row or column is dropped, and the first maximum wins a tie,
// even one that Winograd's rounding has disturbed. switches may be null.
extern "C" __global__ void bias_relu_pool(
        const float* sums, const float* bias, float* pooled, unsigned char* switches, int height, int width) {
    int columns = width / 2, pixels = height / 2 * columns, pixel = pixel_index();
    if (pixel >= pixels) return;
    const float* corner = sums + (plane_index() * height + pixel / columns * 2) * width + pixel % columns * 2;
    float largest = 0;
    unsigned key = 0;
    for (int source = 0; source < 4; source++) {
        float value = corner[source / 2 * width + source % 2] + bias[blockIdx.y];
        value = value <= 0 ? 0.0f : value;
        largest = larger(largest, value);
        // The key's two lowest bits count the head starts that the winner got, which is 3 less its source.
        unsigned own = (__float_as_uint(value) & ~3u) + (3 - source) * (TIE_ULPS + 1);
        key = own > key ? own : key;
    }
    pooled[plane_index() * pixels + pixel] = largest;
    if (switches) switches[plane_index() * pixels + pixel] = (unsigned char) (3 - key % 4);
}

// Puts each value back where its switch says, among zeros. height and width are the pooled map's.
extern "C" __global__ void unpool(
        const float* pooled, const unsigned char* switches, float* unpooled, int height, int width) {
    int pixel = pixel_index();
    if (pixel >= height * width) return;
    int at = plane_index() * height * width + pixel;
    float* corner = unpooled + (plane_index() * height + pixel / width) * 4 * width + pixel % width * 2;
    float value = pooled[at];
    int winner = switches[at];
    for (int source = 0; source < 4; source++) {
        corner[source / 2 * 2 * width + source % 2] = source == winner ? value : 0.0f;
    }
}

// out may be sums. With rectify, ReLU follows.
extern "C" __global__ void add_bias(const float* sums, const float* bias, float* out, int pixels, int rectify) {
    int pixel = pixel_index();
    if (pixel >= pixels) return;
    float value = sums[plane_index() * pixels + pixel] + bias[blockIdx.y];
    out[plane_index() * pixels + pixel] = rectify && value < 0 ? 0.0f : value;
}

// One block for each tile. sums is the reconstruction before its bias.
extern "C" __global__ void mean_squared_error(
        const float* tiles, const float* sums, const float* bias, float* errors, int pixels) {
    float total = 0;
    for (int pixel = threadIdx.x; pixel < pixels; pixel += THREADS) {
        float difference = tiles[blockIdx.x * pixels + pixel] - (sums[blockIdx.x * pixels + pixel] + bias[0]);
        total += difference * difference;
    }
    total = block_sum(total);
    if (threadIdx.x == 0) errors[blockIdx.x] = total / pixels;
}

// One block for each channel of each picture.
extern "C" __global__ void global_average(const float* maps, float* means, int pixels) {
    float total = 0;
    for (int pixel = threadIdx.x; pixel < pixels; pixel += THREADS) total += maps[blockIdx.x * pixels + pixel];
    total = block_sum(total);
    if (threadIdx.x == 0) means[blockIdx.x] = total / pixels;
}

// The tile column in which Grad-CAM's smoothed evidence peaks; one block for each tile. The last map's channels, its
// 16 x 8 pixels and the tile's columns all number THREADS, so a thread stands for one of each in turn.
extern "C" __global__ void grad_cam(
        const float* maps, const float* hidden, const float* hidden_weights, const float* output_weights,
        float* columns, int units) {
    const int width = 8, radius = 8;
    __shared__ float gradient[THREADS], evidence[THREADS];
    __shared__ double profile[THREADS], smoothed[THREADS];
    int t = threadIdx.x;

    float sum = 0;
    for (int j = 0; j < units; j++) {
        if (hidden[blockIdx.x * units + j] > 0) sum += output_weights[j] * hidden_weights[j * THREADS + t];
    }
    gradient[t] = sum;
    __syncthreads();

    sum = 0;
    for (int c = 0; c < THREADS; c++) sum += gradient[c] * maps[(blockIdx.x * THREADS + c) * THREADS + t];
    evidence[t] = fmaxf(0.0f, sum);
    __syncthreads();

    double position = fmax(0.0, (t + 0.5) * width / THREADS - 0.5), near = 0, far = 0;
    int left = (int) position, right = left + 1 < width ? left + 1 : left;
    for (int row = 0; row < THREADS / width; row++) {
        near += evidence[row * width + left];
        far += evidence[row * width + right];
    }
    // The two columns of a symmetric peak must tie exactly, as on the CPU, which a fused multiply-add would spoil.
    profile[t] = __dmul_rn(1 - (position - left), near) + __dmul_rn(position - left, far);
    __syncthreads();

    // A Gaussian of two columns, with the edges mirrored.
    double blurred = profile[t];
    for (int k = 1; k <= radius; k++) {
        int before = t >= k ? t - k : k - t - 1, after = t + k < THREADS ? t + k : 2 * THREADS - 1 - t - k;
        blurred += exp(-k * k / 8.0) * (profile[before] + profile[after]);
    }
    smoothed[t] = blurred;
    __syncthreads();

    if (t == 0) {
        int peak = 0;
        for (int j = 1; j < THREADS; j++) peak = smoothed[j] > smoothed[peak] ? j : peak;
        columns[blockIdx.x] = (float) peak;
    }
}

// The largest |cross-correlation| within max_lag samples; one block for each pair. A spectrum is its real parts and
// then its imaginary parts. pairs holds two spectrum numbers for each pair.
extern "C" __global__ void correlation_peaks(
        const float* spectra, const int* pairs, float* peaks, int length, int first_bin, int bins, int max_lag) {
    __shared__ float real[MAX_BINS], imaginary[MAX_BINS], best[THREADS];
    const float* a = spectra + pairs[2 * blockIdx.x] * 2 * bins;
    const float* b = spectra + pairs[2 * blockIdx.x + 1] * 2 * bins;
    for (int k = threadIdx.x; k < bins; k += THREADS) {
        real[k] = a[k] * b[k] + a[bins + k] * b[bins + k];
        imaginary[k] = a[k] * b[bins + k] - a[bins + k] * b[k];
    }
    __syncthreads();

    // The correlations at a lag and its negative are even - odd and even + odd.
    float peak = 0;
    for (int lag = threadIdx.x; lag <= max_lag; lag += THREADS) {
        float even = 0, odd = 0;
        for (int k = 0; k < bins; k++) {
            float sine, cosine;
            sincospif(2.0f * ((first_bin + k) * lag % length) / length, &sine, &cosine);
            even += real[k] * cosine;
            odd += imaginary[k] * sine;
        }
        peak = larger(peak, fabsf(even) + fabsf(odd));
    }
    best[threadIdx.x] = peak;
    __syncthreads();

    if (threadIdx.x == 0) {
        for (int t = 1; t < THREADS; t++) peak = larger(peak, best[t]);
        peaks[blockIdx.x] = peak;
    }
}
