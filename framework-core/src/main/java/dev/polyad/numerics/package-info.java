/**
 * The numerics that the built-in solvers share, open to any plugin. Arguments are not modified unless a method says so.
 * Static methods may be called from several threads at once.
 */
@NullMarked
package dev.polyad.numerics;

import org.jspecify.annotations.NullMarked;
