/** The standard losses, and the cells that a loss is summed over. */
@NullMarked
package dev.polyad.core.internal.loss;

import org.jspecify.annotations.NullMarked;
