/** Bootstrap and displacement intervals. */
@NullMarked
package dev.polyad.receptor.internal.uncertainty;

import org.jspecify.annotations.NullMarked;
