/** Reads the words of a command, and turns those of a fit into its request and its data. It is no part of the API. */
@NullMarked
package dev.polyad.options;

import org.jspecify.annotations.NullMarked;
