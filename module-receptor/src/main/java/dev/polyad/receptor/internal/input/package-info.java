/** From users' files to checked concentrations and weights. */
@NullMarked
package dev.polyad.receptor.internal.input;

import org.jspecify.annotations.NullMarked;
