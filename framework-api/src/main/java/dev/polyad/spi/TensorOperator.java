package dev.polyad.spi;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A tensor X with cell weights W, opened for contraction. W is 1 unless the data have weights, and 0 at a missing
 * cell. No argument is modified unless it is named {@code result}. Used by one thread at a time.
 */
public interface TensorOperator extends AutoCloseable {
    /** The shape of X. */
    Shape shape();

    /** The sum of w·x² over the cells. */
    double squaredNorm();

    /**
     * Writes the matricised tensor times Khatri-Rao product (MTTKRP) of W∘X for one mode. The factor of that mode is
     * not read. Partial products are reused for as long as the factors that went into them keep their values, so a
     * sweep over the modes in order costs about two passes over the tensor, whatever its order.
     */
    void mttkrp(int mode, Matrix[] factors, Matrix result);

    /** The sum of w·(x − m)² for the CP model with these factors, taken cell by cell and so accurate when it is tiny. */
    double squaredResidual(Matrix[] factors);

    /**
     * W itself as an operator, or nothing where W is 1 everywhere. Its MTTKRP with the pairwise products of the
     * factors' columns gives each row's own Gram matrix.
     */
    default Optional<TensorOperator> weights() {
        return Optional.empty();
    }

    /** Multiplies W∘X in each mode by the transpose of that mode's factor, leaving modes with a null factor alone. */
    default DenseTensor project(@Nullable Matrix[] factors) {
        throw new InvalidInputException("this backend offers no mode products, which the solver needs");
    }

    /**
     * Optionally updates {@code factors[mode]} in place where the data are, so that a cluster need not gather the MTTKRP.
     *
     * @param result if not null, receives the MTTKRP that the update used
     * @return false, having changed nothing, to have the caller do the update from {@link #mttkrp}
     */
    default boolean update(int mode, Matrix[] factors, RowUpdate rule, @Nullable Matrix result) {
        return false;
    }

    /**
     * Roughly what one {@link #mttkrp} in every mode costs, in multiply-adds of a dense product. Solvers weigh their
     * options by this and not by the clock, so that a fit is repeatable.
     *
     * @param columns the number of columns of the factors
     * @since 1.1
     */
    default double work(int columns) {
        return 2.0 * shape().cells() * Math.max(12, columns);
    }

    /** What the backend has to report of the fit so far, such as a lost worker. It is added to the result. */
    default Findings findings() {
        return Findings.none();
    }

    /** {@code vector} or {@code scalar}. */
    String kernel();

    /** Frees what the operator holds outside the heap. */
    @Override
    default void close() {}
}
