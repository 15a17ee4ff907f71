package dev.polyad.benchmarks.grid;

import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/** What one processor sends in a sweep: section 6.3.2 of Kolomvakis (2019), summed over the modes. */
record CostModel(Shape tensor, Shape grid, int rank) {
    private static final int FAN_OUT = 8;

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

    /**
     * Beyond the thesis: each call goes down a tree in which a node calls eight others in turn. Every new factor comes back up it, and so
     * does the last MTTKRP, for the error; each level holds an eighth of what the one above it does.
     */
    double driverSeconds(double bytesPerSecond, double secondsPerMessage) {
        double bytes =
                (double) Double.BYTES * rank * (Arrays.stream(tensor.sizes()).sum() + tensor.size(tensor.order() - 1));
        double seconds = 0;
        for (long below = grid.cells(); below > 0; below = (below + FAN_OUT - 1) / FAN_OUT - 1, bytes /= FAN_OUT) {
            seconds += bytes / bytesPerSecond + tensor.order() * (Math.min(FAN_OUT, below) + 1) * secondsPerMessage;
        }
        return seconds;
    }

    private double groupSize(int mode) {
        return (double) grid.cells() / grid.size(mode);
    }

    private double doublings(int mode) {
        return Math.log(grid.size(mode)) / Math.log(2);
    }
}
