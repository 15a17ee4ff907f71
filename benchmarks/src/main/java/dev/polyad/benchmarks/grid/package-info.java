/** The speed and the traffic of the socket grid. */
@NullMarked
package dev.polyad.benchmarks.grid;

import org.jspecify.annotations.NullMarked;
