/**
 * The service interfaces. A plugin is a public class with a public no-argument constructor, declared as a service of
 * one of them. It keeps no state between calls and may be called from several threads at once.
 */
@NullMarked
package dev.polyad.spi;

import org.jspecify.annotations.NullMarked;
