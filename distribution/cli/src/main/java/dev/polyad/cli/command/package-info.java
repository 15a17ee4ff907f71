/** The subcommands, and the options that they share. */
@NullMarked
package dev.polyad.cli.command;

import org.jspecify.annotations.NullMarked;
