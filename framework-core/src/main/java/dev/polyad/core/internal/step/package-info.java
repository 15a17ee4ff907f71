/** The standard step-size rules. */
@NullMarked
package dev.polyad.core.internal.step;

import org.jspecify.annotations.NullMarked;
