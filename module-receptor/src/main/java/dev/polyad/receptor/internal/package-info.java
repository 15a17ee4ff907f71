/** The receptor model family. */
@NullMarked
package dev.polyad.receptor.internal;

import org.jspecify.annotations.NullMarked;
