/** Seconds per CP sweep, beside two GEMMs and the peers. */
@NullMarked
package dev.polyad.benchmarks.sweep;

import org.jspecify.annotations.NullMarked;
