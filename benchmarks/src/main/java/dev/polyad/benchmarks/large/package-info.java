/** Whole fits of files that are narrow, or larger than the heap. */
@NullMarked
package dev.polyad.benchmarks.large;

import org.jspecify.annotations.NullMarked;
