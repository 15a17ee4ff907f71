/** Cutting a tensor into blocks, reading them and contracting them. Private to the multi-node backends. */
@NullMarked
package dev.polyad.blocks;

import org.jspecify.annotations.NullMarked;
