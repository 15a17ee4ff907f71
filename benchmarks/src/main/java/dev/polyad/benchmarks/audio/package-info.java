/** Sound separation: quality by method, setting and kind of mixture. */
@NullMarked
package dev.polyad.benchmarks.audio;

import org.jspecify.annotations.NullMarked;
