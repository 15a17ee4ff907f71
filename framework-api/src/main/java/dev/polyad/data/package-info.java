/** Data with its labels and weights, and the tables and findings that describe a fit. */
@NullMarked
package dev.polyad.data;

import org.jspecify.annotations.NullMarked;
