/** The Tucker family and the services around it. */
@NullMarked
package dev.polyad.hooi.internal;

import org.jspecify.annotations.NullMarked;
