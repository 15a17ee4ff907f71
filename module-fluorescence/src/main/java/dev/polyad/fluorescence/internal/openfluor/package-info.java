/** The text format of the OpenFluor database, and comparison of spectra. */
@NullMarked
package dev.polyad.fluorescence.internal.openfluor;

import org.jspecify.annotations.NullMarked;
