/** The speed and reliability of the block term and symmetric families. */
@NullMarked
package dev.polyad.benchmarks.blocks;

import org.jspecify.annotations.NullMarked;
