/** Synthetic data with a known answer. */
@NullMarked
package dev.polyad.cli.generate;

import org.jspecify.annotations.NullMarked;
