/** HDF5, which also holds MAT version 7.3. */
@NullMarked
package dev.polyad.io.internal.hdf5;

import org.jspecify.annotations.NullMarked;
