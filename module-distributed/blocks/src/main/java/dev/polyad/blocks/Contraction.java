package dev.polyad.blocks;

import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One call of a {@link TensorOperator}, as a sum of what it gives on each block.
 *
 * @param ofWeights whether it is a call on the cell weights in place of the data
 * @param mode the mode of an MTTKRP, else 0
 * @param rank the number of columns of an MTTKRP, else 0
 */
public record Contraction(Kind kind, boolean ofWeights, int mode, int rank) implements Serializable {
    /** The methods of an operator. */
    public enum Kind {
        SQUARED_NORM,
        MTTKRP,
        SQUARED_RESIDUAL,
        PROJECTION
    }

    /** Whether the factor of a mode plays a part. */
    public boolean reads(int factor) {
        return kind != Kind.SQUARED_NORM && (kind != Kind.MTTKRP || factor != mode);
    }

    /** A block's row-major term of the sum, from its own rows of the factors. Those that it reads must be present. */
    @SuppressWarnings("NullAway") // Only a projection reads a null factor.
    public double[] apply(OpenBlock block, @Nullable Matrix[] rows) {
        TensorOperator operator = block.operator(ofWeights);
        return switch (kind) {
            case SQUARED_NORM -> new double[] {operator.squaredNorm()};
            case SQUARED_RESIDUAL -> new double[] {operator.squaredResidual(rows)};
            case PROJECTION -> operator.project(rows).toArray();
            case MTTKRP -> {
                Matrix result = Matrix.zeros(operator.shape().size(mode), rank);
                Matrix[] complete = rows.clone();
                complete[mode] = result;
                operator.mttkrp(mode, complete, result);
                yield result.data();
            }
        };
    }

    /** The part of the result to which a block adds. For the whole tensor, that is the whole result. */
    public Box target(Box block, @Nullable Matrix[] factors) {
        return switch (kind) {
            case SQUARED_NORM, SQUARED_RESIDUAL -> Box.whole(Shape.of(1));
            case MTTKRP ->
                new Box(new int[] {block.from(mode), 0}, Shape.of(block.shape().size(mode), rank));
            case PROJECTION -> {
                int[] from = new int[factors.length];
                int[] sizes = new int[factors.length];
                for (int m = 0; m < factors.length; m++) {
                    Matrix factor = factors[m];
                    from[m] = factor == null ? block.from(m) : 0;
                    sizes[m] = factor == null ? block.shape().size(m) : factor.columns();
                }
                yield new Box(from, Shape.of(sizes));
            }
        };
    }
}
