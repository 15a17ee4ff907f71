/** The solver {@code auto}: CP's starts and repairs, for the search that the engine runs. */
@NullMarked
package dev.polyad.cp.internal.search;

import org.jspecify.annotations.NullMarked;
