/** NumPy's files, and the model file that is one of them. */
@NullMarked
package dev.polyad.io.internal.numpy;

import org.jspecify.annotations.NullMarked;
