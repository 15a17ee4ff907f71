/** The backend {@code spark}. */
@NullMarked
package dev.polyad.spark.internal;

import org.jspecify.annotations.NullMarked;
