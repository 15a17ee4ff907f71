/** The block term family and its solvers. */
@NullMarked
package dev.polyad.btd.internal;

import org.jspecify.annotations.NullMarked;
