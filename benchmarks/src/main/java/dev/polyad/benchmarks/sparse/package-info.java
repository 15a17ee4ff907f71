/** Sparse sweeps and whole processes, beside SPLATT. */
@NullMarked
package dev.polyad.benchmarks.sparse;

import org.jspecify.annotations.NullMarked;
