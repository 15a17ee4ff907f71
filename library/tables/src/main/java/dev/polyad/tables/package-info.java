/** Reads a sheet of cells as a matrix, a table of samples or a long table. */
@NullMarked
package dev.polyad.tables;

import org.jspecify.annotations.NullMarked;
