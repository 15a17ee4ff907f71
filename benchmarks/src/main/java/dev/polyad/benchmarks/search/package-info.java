/** How often default settings give the right answer, and how often they miss it without a word. */
@NullMarked
package dev.polyad.benchmarks.search;

import org.jspecify.annotations.NullMarked;
