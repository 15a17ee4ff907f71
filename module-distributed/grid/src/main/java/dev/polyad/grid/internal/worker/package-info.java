/** The worker process: it holds one block and updates its share of the factors' rows. */
@NullMarked
package dev.polyad.grid.internal.worker;

import org.jspecify.annotations.NullMarked;
