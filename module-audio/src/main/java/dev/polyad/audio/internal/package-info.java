/** The commands of sound separation. */
@NullMarked
package dev.polyad.audio.internal;

import org.jspecify.annotations.NullMarked;
