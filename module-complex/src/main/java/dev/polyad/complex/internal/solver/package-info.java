/** The iterations, starts and searches of the complex families. */
@NullMarked
package dev.polyad.complex.internal.solver;

import org.jspecify.annotations.NullMarked;
