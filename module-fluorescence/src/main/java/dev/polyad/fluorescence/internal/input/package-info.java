/** Reads a survey and corrects it. */
@NullMarked
package dev.polyad.fluorescence.internal.input;

import org.jspecify.annotations.NullMarked;
