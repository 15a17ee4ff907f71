/** Fitted models, and the requests that ask for them. */
@NullMarked
package dev.polyad.model;

import org.jspecify.annotations.NullMarked;
