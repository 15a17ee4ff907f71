/** The weighted nonnegative problem and its solvers. */
@NullMarked
package dev.polyad.receptor.internal.fit;

import org.jspecify.annotations.NullMarked;
