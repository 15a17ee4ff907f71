/** How numbers and files are stored, for the modules of Polyad that share it. It is no part of the API. */
@NullMarked
package dev.polyad.storage;

import org.jspecify.annotations.NullMarked;
