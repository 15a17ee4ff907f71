/** The weights W of data with gaps, as a sum of terms that use their structure. */
@NullMarked
package dev.polyad.core.internal.weights;

import org.jspecify.annotations.NullMarked;
