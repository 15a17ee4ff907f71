/** From a mixture to its stems. */
@NullMarked
package dev.polyad.audio.internal.separation;

import org.jspecify.annotations.NullMarked;
