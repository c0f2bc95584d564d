package org.madgrav.engine.paper.gpu;

import org.madgrav.engine.settings.Settings;

/** The settings under {@code gpu}. */
record GpuSettings(int batchTiles, double memoryShare, double timeoutSeconds) {
    static GpuSettings from(Settings settings) {
        // 496 tiles keep the largest map under 2 GiB, so that any offset into it fits in 32 bits.
        return new GpuSettings(
                settings.integer("gpu.batch-tiles", 16, 496),
                settings.number("gpu.memory-share", 0.01, 1),
                settings.number("gpu.timeout-seconds", 0.1, 86_400));
    }
}
