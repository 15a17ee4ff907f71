/** Tensors on Apache Spark. */
@NullMarked
package dev.polyad.spark;

import org.jspecify.annotations.NullMarked;
