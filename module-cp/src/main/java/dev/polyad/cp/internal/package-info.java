/** The CP family and its starting models. */
@NullMarked
package dev.polyad.cp.internal;

import org.jspecify.annotations.NullMarked;
