package dev.polyad.core.internal.kernel;

/** As a row-major {@link Panel}, in single precision. */
public record FloatPanel(float[] data, int offset, int rowStride) {}
