/** The receptor model: speed on EPA's sample data, and the coverage of its intervals. */
@NullMarked
package dev.polyad.benchmarks.receptor;

import org.jspecify.annotations.NullMarked;
