/** The one place that turns text as people save it into rows, numbers and dates. */
@NullMarked
package dev.polyad.tables.text;

import org.jspecify.annotations.NullMarked;
