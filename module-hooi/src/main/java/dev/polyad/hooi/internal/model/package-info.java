/** Operations on Tucker models and their ranks, which need no data. */
@NullMarked
package dev.polyad.hooi.internal.model;

import org.jspecify.annotations.NullMarked;
