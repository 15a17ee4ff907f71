package dev.polyad.benchmarks.grid;

import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/** What one processor sends in a sweep: section 6.3.2 of Kolomvakis (2019), summed over the modes. */
record CostModel(Shape tensor, Shape grid, int rank) {
    /** The reduce-scatter and the all-gather of each factor's rows, and the all-reduce of its Gram matrix. */
    double bytes() {
        double words = 0;
        for (int mode = 0; mode < tensor.order(); mode++) {
            double rows = (double) tensor.size(mode) / grid.cells();
            words += 2 * rows * rank * (groupSize(mode) - 1) + (double) rank * rank * doublings(mode);
        }
        return Double.BYTES * words;
    }

    /** Polyad sends straight to each member of a group, which takes more messages than the thesis's rings. */
    double messages() {
        return IntStream.range(0, tensor.order())
                .mapToDouble(mode -> 2 * (groupSize(mode) - 1) + doublings(mode))
                .sum();
    }

    /** Beyond the thesis: the driver receives every new factor, and the last MTTKRP for the error. */
    double driverBytes() {
        return (double) Double.BYTES * rank * (Arrays.stream(tensor.sizes()).sum() + tensor.size(tensor.order() - 1));
    }

    private double groupSize(int mode) {
        return (double) grid.cells() / grid.size(mode);
    }

    private double doublings(int mode) {
        return Math.log(grid.size(mode)) / Math.log(2);
    }
}
