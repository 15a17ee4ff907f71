/**
 * What a driver and its workers say to each other. After the hello and the welcome, the driver sends a {@code Job},
 * which each worker accepts. On START the workers connect to each other, load their blocks and say READY. Then each
 * {@code Call} gets a RESULT, until either side sends END.
 */
@NullMarked
package dev.polyad.grid.internal.protocol;

import org.jspecify.annotations.NullMarked;
