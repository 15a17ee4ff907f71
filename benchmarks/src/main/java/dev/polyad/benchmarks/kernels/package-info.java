/** JMH benchmarks of the kernels. */
@NullMarked
package dev.polyad.benchmarks.kernels;

import org.jspecify.annotations.NullMarked;
