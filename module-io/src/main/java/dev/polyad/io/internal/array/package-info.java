/** What the binary formats share: number types, storage orders, limits, and the choice among a file's arrays. */
@NullMarked
package dev.polyad.io.internal.array;

import org.jspecify.annotations.NullMarked;
