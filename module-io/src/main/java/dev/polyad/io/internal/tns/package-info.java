/** The two text formats that share the extension .tns: FROSTT and Tensor Toolbox. */
@NullMarked
package dev.polyad.io.internal.tns;

import org.jspecify.annotations.NullMarked;
