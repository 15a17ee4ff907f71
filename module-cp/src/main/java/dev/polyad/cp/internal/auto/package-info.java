/** The default solver: compression, several starts, and a polish on the full tensor. */
@NullMarked
package dev.polyad.cp.internal.auto;

import org.jspecify.annotations.NullMarked;
