/** The link between the API and {@code framework-core}. It is no part of the API, and may change in any release. */
@NullMarked
package dev.polyad.engine;

import org.jspecify.annotations.NullMarked;
