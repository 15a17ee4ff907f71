/** Draws tables as SVG that stands on its own, with every style in an attribute. */
@NullMarked
package dev.polyad.report.internal.plot;

import org.jspecify.annotations.NullMarked;
