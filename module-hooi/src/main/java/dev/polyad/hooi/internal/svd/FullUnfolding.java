package dev.polyad.hooi.internal.svd;

import dev.polyad.tensor.Tensor;

/** An unfolding in which every cell has a value, so that its sizes follow from the tensor's shape. */
interface FullUnfolding extends Unfolding {
    Tensor tensor();

    int mode();

    @Override
    default int rows() {
        return tensor().shape().size(mode());
    }

    @Override
    default long columns() {
        return tensor().shape().cells() / rows();
    }

    @Override
    default double work() {
        return (double) tensor().shape().cells();
    }
}
