/** The backends for tensors in this process. */
@NullMarked
package dev.polyad.core.internal.backend;

import org.jspecify.annotations.NullMarked;
