/** Products of a coordinate tensor, at a cost that follows its entries. */
@NullMarked
package dev.polyad.core.internal.sparse;

import org.jspecify.annotations.NullMarked;
