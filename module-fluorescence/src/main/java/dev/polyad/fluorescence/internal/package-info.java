/** The fluorescence domain and its generator. */
@NullMarked
package dev.polyad.fluorescence.internal;

import org.jspecify.annotations.NullMarked;
