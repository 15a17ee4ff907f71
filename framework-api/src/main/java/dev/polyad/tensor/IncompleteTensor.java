package dev.polyad.tensor;

import dev.polyad.InvalidInputException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A tensor of which only some listed cells were observed. Every other cell is missing, where in a {@link SparseTensor} it is zero.
 *
 * @since 1.1
 */
public final class IncompleteTensor implements Tensor {
    private final SparseTensor observed;

    private IncompleteTensor(SparseTensor observed) {
        this.observed = observed;
    }

    /**
     * Takes the entries of a sparse tensor for the only observed cells.
     *
     * @param entries shared, not copied, unless some are NaN; those are left out. An entry of 0 is an observed cell
     * @return the tensor
     */
    public static IncompleteTensor of(SparseTensor entries) {
        double[] values = entries.values();
        if (Arrays.stream(values).noneMatch(Double::isNaN)) {
            return new IncompleteTensor(entries);
        }
        int[] kept = IntStream.range(0, values.length)
                .filter(entry -> !Double.isNaN(values[entry]))
                .toArray();
        int[][] indices = new int[entries.shape().order()][];
        Arrays.setAll(
                indices,
                mode -> Arrays.stream(kept)
                        .map(entry -> entries.indices(mode)[entry])
                        .toArray());
        return new IncompleteTensor(SparseTensor.of(
                entries.shape(),
                indices,
                Arrays.stream(kept).mapToDouble(entry -> values[entry]).toArray()));
    }

    /** {@return the observed cells and their live values} */
    public SparseTensor observed() {
        return observed;
    }

    @Override
    public Shape shape() {
        return observed.shape();
    }

    /**
     * {@return a new tensor with NaN in the cells that were not observed}
     *
     * @throws InvalidInputException if the heap cannot hold it
     */
    @Override
    public DenseTensor toDense() {
        DenseTensor dense = DenseTensor.zeros(shape());
        dense.blocks().forEach(block -> Arrays.fill(block, Double.NaN));
        for (int entry = 0; entry < observed.values().length; entry++) {
            dense.set(observed.index(entry), observed.values()[entry]);
        }
        return dense;
    }

    @Override
    public String toString() {
        return "IncompleteTensor " + shape() + " with " + observed.values().length + " observed cells";
    }
}
