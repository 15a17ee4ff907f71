/** PARAFAC2 models, whose profiles in one mode differ from sample to sample. */
@NullMarked
package dev.polyad.parafac2.internal;

import org.jspecify.annotations.NullMarked;
