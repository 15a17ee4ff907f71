/** Tensors, matrices and their algebra. Modes and indices count from 0, and storage is row-major. */
@NullMarked
package dev.polyad.tensor;

import org.jspecify.annotations.NullMarked;
