/** The one model behind the complex families, and what is said of it. */
@NullMarked
package dev.polyad.complex.internal.model;

import org.jspecify.annotations.NullMarked;
