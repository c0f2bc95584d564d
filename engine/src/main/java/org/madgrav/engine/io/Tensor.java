package org.madgrav.engine.io;

/** A dense tensor in row-major order. */
public record Tensor(int[] shape, float[] values) {}
