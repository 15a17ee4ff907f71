/** HOSVD, its sequentially truncated form, and HOOI. */
@NullMarked
package dev.polyad.hooi.internal.solver;

import org.jspecify.annotations.NullMarked;
