/** What a model file holds beside its arrays. */
@NullMarked
package dev.polyad.io.internal.model;

import org.jspecify.annotations.NullMarked;
