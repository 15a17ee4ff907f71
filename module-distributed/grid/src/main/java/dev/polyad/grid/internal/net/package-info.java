/** Connections between the processes of a grid: frames, heartbeats and TLS. Only this package knows Netty. */
@NullMarked
package dev.polyad.grid.internal.net;

import org.jspecify.annotations.NullMarked;
