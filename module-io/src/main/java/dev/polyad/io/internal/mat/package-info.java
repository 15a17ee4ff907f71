/** MATLAB's files. */
@NullMarked
package dev.polyad.io.internal.mat;

import org.jspecify.annotations.NullMarked;
