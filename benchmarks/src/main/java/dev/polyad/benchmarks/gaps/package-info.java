/** What gaps in the data cost. */
@NullMarked
package dev.polyad.benchmarks.gaps;

import org.jspecify.annotations.NullMarked;
