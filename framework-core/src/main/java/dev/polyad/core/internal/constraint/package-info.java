/** The standard constraints. */
@NullMarked
package dev.polyad.core.internal.constraint;

import org.jspecify.annotations.NullMarked;
