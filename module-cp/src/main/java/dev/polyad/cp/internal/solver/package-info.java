/** The CP solvers. */
@NullMarked
package dev.polyad.cp.internal.solver;

import org.jspecify.annotations.NullMarked;
