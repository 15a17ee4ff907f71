/** Runs a fit: resolves its plugins, opens the data, and drives the starts through the one iteration loop. */
@NullMarked
package dev.polyad.core.internal.engine;

import org.jspecify.annotations.NullMarked;
