/** Starts a container. This runs outside it, and so cannot see Polyad's API. */
@NullMarked
package dev.polyad.osgi.internal.launch;

import org.jspecify.annotations.NullMarked;
