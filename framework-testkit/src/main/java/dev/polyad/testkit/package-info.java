/** Contract tests for plugins, and problem generators. */
@NullMarked
package dev.polyad.testkit;

import org.jspecify.annotations.NullMarked;
