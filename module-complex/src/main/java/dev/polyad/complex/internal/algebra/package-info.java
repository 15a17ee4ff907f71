/** Complex matrices and tensors as real ones, in which each real part is followed by its imaginary part. */
@NullMarked
package dev.polyad.complex.internal.algebra;

import org.jspecify.annotations.NullMarked;
