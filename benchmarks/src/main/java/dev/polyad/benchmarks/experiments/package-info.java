/** Reruns of the experiments in the papers behind the solvers. */
@NullMarked
package dev.polyad.benchmarks.experiments;

import org.jspecify.annotations.NullMarked;
