/** The complex forms of CP, Tucker and block terms. */
@NullMarked
package dev.polyad.complex.internal.family;

import org.jspecify.annotations.NullMarked;
