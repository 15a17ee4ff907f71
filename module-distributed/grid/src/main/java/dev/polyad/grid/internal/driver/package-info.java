/** The process that runs the solver: it gives the workers their blocks, calls them, and carries on when one is lost. */
@NullMarked
package dev.polyad.grid.internal.driver;

import org.jspecify.annotations.NullMarked;
