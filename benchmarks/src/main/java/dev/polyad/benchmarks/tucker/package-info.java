/** Nonnegative Tucker: how often planted models are recovered, and the time beside TensorLy. */
@NullMarked
package dev.polyad.benchmarks.tucker;

import org.jspecify.annotations.NullMarked;
