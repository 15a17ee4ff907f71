/** The rank scan of every family, and the checks that fit parts of the data again. */
@NullMarked
package dev.polyad.core.internal.scan;

import org.jspecify.annotations.NullMarked;
