/** Excitation-emission matrices as instruments export them, and their corrections. */
@NullMarked
package dev.polyad.io.internal.eem;

import org.jspecify.annotations.NullMarked;
