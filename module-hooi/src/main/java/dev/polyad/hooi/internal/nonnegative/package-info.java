/** The nonnegative Tucker model that is closest to a Tucker model of any sign. Nothing here reads the data. */
@NullMarked
package dev.polyad.hooi.internal.nonnegative;

import org.jspecify.annotations.NullMarked;
