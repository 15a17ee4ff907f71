/** Excitation-emission matrices: their files, their grids and their basic corrections. It is no part of the API. */
@NullMarked
package dev.polyad.eem;

import org.jspecify.annotations.NullMarked;
