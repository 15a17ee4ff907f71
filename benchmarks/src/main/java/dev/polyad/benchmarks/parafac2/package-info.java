/** PARAFAC2: the time to the same error beside TensorLy, and how often planted models are recovered. */
@NullMarked
package dev.polyad.benchmarks.parafac2;

import org.jspecify.annotations.NullMarked;
