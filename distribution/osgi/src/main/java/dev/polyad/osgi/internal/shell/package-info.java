/** The Gogo commands. */
@NullMarked
package dev.polyad.osgi.internal.shell;

import org.jspecify.annotations.NullMarked;
