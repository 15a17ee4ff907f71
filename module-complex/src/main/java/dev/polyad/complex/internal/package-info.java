/** CP, Tucker and block term models of complex data. */
@NullMarked
package dev.polyad.complex.internal;

import org.jspecify.annotations.NullMarked;
