/** Blocked, threaded products over a dense tensor as it is stored. */
@NullMarked
package dev.polyad.core.internal.dense;

import org.jspecify.annotations.NullMarked;
