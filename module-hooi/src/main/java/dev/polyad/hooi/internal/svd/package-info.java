/** Left singular vectors of a tensor's unfoldings. */
@NullMarked
package dev.polyad.hooi.internal.svd;

import org.jspecify.annotations.NullMarked;
