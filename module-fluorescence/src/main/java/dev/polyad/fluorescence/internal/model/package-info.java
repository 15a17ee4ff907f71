/** What a CP model of excitation-emission matrices means to a chemist. */
@NullMarked
package dev.polyad.fluorescence.internal.model;

import org.jspecify.annotations.NullMarked;
