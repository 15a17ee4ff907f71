package dev.polyad.parafac2.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.util.stream.IntStream;

/** Checks that data are samples in a padded array, and cuts off the padding that every sample has. */
final class Preparation {
    private Preparation() {}

    static void requireThreeModes(Shape shape) {
        if (shape.order() != 3) {
            throw new InvalidInputException("parafac2 needs samples x a varying mode x a shared mode, as a folder or"
                    + " file of matrices or as one array padded with NaN, but the data have shape " + shape);
        }
    }

    static Dataset prepare(Dataset given) {
        requireThreeModes(given.shape());
        if (given.tensor() instanceof SparseTensor) {
            throw new InvalidInputException("parafac2 needs dense data, since a sparse tensor does not say where each"
                    + " sample ends; convert it to a dense array, as in a .npy file");
        } else if (!(given.tensor() instanceof DenseTensor)) {
            throw new InvalidInputException("parafac2 needs the data in this process, not on another backend");
        }
        Layout layout = Layout.of(given);
        layout.requireRoomFor(1);
        Dataset data = layout.longest() == given.shape().size(1)
                ? given
                : given.select(1, IntStream.range(0, layout.longest()).toArray());
        String skipping = layout.named(layout::skipsRows);
        return skipping.isEmpty()
                ? data
                : data.withFindings(Findings.builder()
                        .note("Some rows before the last have no observed cell in " + skipping
                                + ". They are left out, and the profiles there are 0.")
                        .build());
    }
}
