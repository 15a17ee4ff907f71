/** How long large files take to load, and how much memory that takes. */
@NullMarked
package dev.polyad.benchmarks.loading;

import org.jspecify.annotations.NullMarked;
