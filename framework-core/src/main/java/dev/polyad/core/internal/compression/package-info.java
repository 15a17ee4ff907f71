/** Shrinks data, with or without gaps, to a core on which a search among starts is cheap. */
@NullMarked
package dev.polyad.core.internal.compression;

import org.jspecify.annotations.NullMarked;
