/** Checks of a fitted CP model, and the choice of its rank. */
@NullMarked
package dev.polyad.cp.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
