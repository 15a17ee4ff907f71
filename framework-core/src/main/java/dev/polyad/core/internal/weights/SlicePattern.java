package dev.polyad.core.internal.weights;

import dev.polyad.tensor.DenseTensor;

/**
 * Weights that some slices of one mode have in common.
 *
 * @param weights of the data's shape, but for a size of 1 in that mode
 */
public record SlicePattern(int mode, int[] slices, DenseTensor weights) {}
