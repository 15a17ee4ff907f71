/** Sound in memory and in WAV files. */
@NullMarked
package dev.polyad.audio.internal.wav;

import org.jspecify.annotations.NullMarked;
