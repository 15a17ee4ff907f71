/** Lays out findings as one HTML page. */
@NullMarked
package dev.polyad.report.internal;

import org.jspecify.annotations.NullMarked;
