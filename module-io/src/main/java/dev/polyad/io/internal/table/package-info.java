/** Matrices and long tables, in delimited text and in workbooks. */
@NullMarked
package dev.polyad.io.internal.table;

import org.jspecify.annotations.NullMarked;
