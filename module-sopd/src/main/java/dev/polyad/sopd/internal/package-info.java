/** The family of symmetric outer product decompositions, and its solvers. */
@NullMarked
package dev.polyad.sopd.internal;

import org.jspecify.annotations.NullMarked;
