/** Time to the optimum with default settings, beside the peers. */
@NullMarked
package dev.polyad.benchmarks.optimum;

import org.jspecify.annotations.NullMarked;
