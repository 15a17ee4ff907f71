/** The {@code polyad} command: its entry point and the dispatch to subcommands. */
@NullMarked
package dev.polyad.cli;

import org.jspecify.annotations.NullMarked;
