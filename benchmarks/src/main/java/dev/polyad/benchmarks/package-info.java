/** What the benchmark suites share. */
@NullMarked
package dev.polyad.benchmarks;

import org.jspecify.annotations.NullMarked;
