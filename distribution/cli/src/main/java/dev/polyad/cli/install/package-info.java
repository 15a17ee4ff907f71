/** What is installed: modules, dropped-in plugins, and the making of smaller distributions. */
@NullMarked
package dev.polyad.cli.install;

import org.jspecify.annotations.NullMarked;
