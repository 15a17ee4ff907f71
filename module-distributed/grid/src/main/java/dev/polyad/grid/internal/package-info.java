/** The plugins of the socket grid. None loads the network library until it is used. */
@NullMarked
package dev.polyad.grid.internal;

import org.jspecify.annotations.NullMarked;
