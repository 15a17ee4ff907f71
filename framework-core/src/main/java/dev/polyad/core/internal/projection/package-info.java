/** Scores new samples on a fitted model. */
@NullMarked
package dev.polyad.core.internal.projection;

import org.jspecify.annotations.NullMarked;
