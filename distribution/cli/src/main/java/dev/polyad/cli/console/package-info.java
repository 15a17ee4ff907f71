/** What the user sees and presses: text, JSON, progress and Ctrl-C. */
@NullMarked
package dev.polyad.cli.console;

import org.jspecify.annotations.NullMarked;
