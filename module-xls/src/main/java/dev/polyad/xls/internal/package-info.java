/** The format xls, on Apache POI. */
@NullMarked
package dev.polyad.xls.internal;

import org.jspecify.annotations.NullMarked;
