/** The entry point, {@link dev.polyad.Polyad}, with its requests and results. */
@NullMarked
package dev.polyad;

import org.jspecify.annotations.NullMarked;
