/** Kolomvakis's (2019) problems of a billion entries, and the cost per entry on the way there. */
@NullMarked
package dev.polyad.benchmarks.scale;

import org.jspecify.annotations.NullMarked;
