/** The host bundle: plugins become services, and services become plugins. */
@NullMarked
package dev.polyad.osgi.internal.host;

import org.jspecify.annotations.NullMarked;
