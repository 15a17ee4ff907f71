/** Complex data, other losses and completion: how often they are recovered, and how soon. */
@NullMarked
package dev.polyad.benchmarks.models;

import org.jspecify.annotations.NullMarked;
