/** Excel workbooks, read and written as streams of rows. */
@NullMarked
package dev.polyad.io.internal.xlsx;

import org.jspecify.annotations.NullMarked;
