package dev.polyad.blocks;

import dev.polyad.engine.TuckerProducts;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One call of a {@link TensorOperator}, as a sum of what it gives on each block.
 *
 * @param ofWeights whether it is a call on the cell weights in place of the data
 * @param mode the mode of an MTTKRP, else 0
 * @param rank the number of columns of an MTTKRP or an estimate of work, else 0
 * @param coreSizes those of a Tucker model, whose factor is then the last columns of each mode's matrix; else empty
 * @param core that model's row-major core
 */
public record Contraction(Kind kind, boolean ofWeights, int mode, int rank, int[] coreSizes, double[] core)
        implements Serializable {
    /** The methods of an operator. */
    public enum Kind {
        SQUARED_NORM,
        MTTKRP,
        SQUARED_RESIDUAL,
        PROJECTION,
        WORK,
        FILLED_PROJECTION,
        TUCKER_RESIDUAL
    }

    /** A call that involves no Tucker model. */
    public Contraction(Kind kind, boolean ofWeights, int mode, int rank) {
        this(kind, ofWeights, mode, rank, new int[0], new double[0]);
    }

    /** Whether the factor of a mode plays a part. */
    public boolean reads(int factor) {
        return kind != Kind.SQUARED_NORM && kind != Kind.WORK && (kind != Kind.MTTKRP || factor != mode);
    }

    /** Whether its result is a tensor of the data's order. */
    public boolean isProjection() {
        return kind == Kind.PROJECTION || kind == Kind.FILLED_PROJECTION;
    }

    /** Each mode's factor of a projection, if it has one, beside that of a model. */
    static Matrix[] beside(@Nullable Matrix[] factors, TuckerModel model) {
        Matrix[] both = new Matrix[factors.length];
        Arrays.setAll(both, mode -> {
            Matrix own = model.factor(mode);
            Matrix factor = factors[mode];
            int before = factor == null ? 0 : factor.columns();
            Matrix joined = Matrix.zeros(own.rows(), before + own.columns());
            for (int column = 0; column < joined.columns(); column++) {
                joined.setColumn(
                        column,
                        factor != null && column < before ? factor.column(column) : own.column(column - before));
            }
            return joined;
        });
        return both;
    }

    /** The factors of a projection among the matrices of the call. */
    private @Nullable Matrix[] projecting(@Nullable Matrix[] matrices) {
        @Nullable Matrix[] factors = matrices.clone();
        for (int m = 0; m < coreSizes.length; m++) {
            int own = Objects.requireNonNull(matrices[m]).columns() - coreSizes[m];
            factors[m] = own == 0 ? null : columns(matrices[m], 0, own);
        }
        return factors;
    }

    private TuckerModel model(@Nullable Matrix[] matrices) {
        Matrix[] factors = new Matrix[matrices.length];
        Arrays.setAll(
                factors,
                m -> columns(matrices[m], Objects.requireNonNull(matrices[m]).columns() - coreSizes[m], coreSizes[m]));
        return TuckerModel.of(DenseTensor.wrap(Shape.of(coreSizes), core), factors);
    }

    private static Matrix columns(@Nullable Matrix matrix, int first, int count) {
        return Objects.requireNonNull(matrix)
                .selectColumns(IntStream.range(first, first + count).toArray());
    }

    /** A block's row-major term of the sum, from its own rows of the factors. Those that it reads must be present. */
    @SuppressWarnings("NullAway") // Only a projection reads a null factor.
    public double[] apply(OpenBlock block, @Nullable Matrix[] rows) {
        TensorOperator operator = block.operator(ofWeights);
        return switch (kind) {
            case SQUARED_NORM -> new double[] {operator.squaredNorm()};
            case SQUARED_RESIDUAL -> new double[] {operator.squaredResidual(rows)};
            case PROJECTION -> operator.project(rows).toArray();
            case WORK -> new double[] {operator.work(rank)};
            case FILLED_PROJECTION ->
                ((TuckerProducts) operator)
                        .projectFilled(projecting(rows), model(rows))
                        .toArray();
            case TUCKER_RESIDUAL -> new double[] {((TuckerProducts) operator).squaredResidual(model(rows))};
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
            case SQUARED_NORM, SQUARED_RESIDUAL, WORK, TUCKER_RESIDUAL -> Box.whole(Shape.of(1));
            case MTTKRP ->
                new Box(new int[] {block.from(mode), 0}, Shape.of(block.shape().size(mode), rank));
            case PROJECTION, FILLED_PROJECTION -> {
                int[] from = new int[factors.length];
                int[] sizes = new int[factors.length];
                for (int m = 0; m < factors.length; m++) {
                    Matrix factor = factors[m];
                    int columns = factor == null ? 0 : factor.columns() - (coreSizes.length == 0 ? 0 : coreSizes[m]);
                    from[m] = columns == 0 ? block.from(m) : 0;
                    sizes[m] = columns == 0 ? block.shape().size(m) : columns;
                }
                yield new Box(from, Shape.of(sizes));
            }
        };
    }
}
