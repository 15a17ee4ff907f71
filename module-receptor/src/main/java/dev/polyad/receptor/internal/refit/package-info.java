/** Refits near a solution, by a quasi-Newton method on the profiles alone: what rotations and displacements are made of. */
@NullMarked
package dev.polyad.receptor.internal.refit;

import org.jspecify.annotations.NullMarked;
