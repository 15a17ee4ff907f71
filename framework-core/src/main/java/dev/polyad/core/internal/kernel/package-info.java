/** The innermost loops, in a vector and a scalar version behind one interface. */
@NullMarked
package dev.polyad.core.internal.kernel;

import org.jspecify.annotations.NullMarked;
