package dev.polyad.spi;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A tensor X with cell weights W, opened for contraction. W is 1 unless the data have weights, and 0 at a missing cell,
 * where W∘X is 0 too. No argument is modified unless it is named {@code result}, apart from the factor that
 * {@link #update} replaces. Used by one thread at a time.
 *
 * <p>Modes count from 0. An array of factors has one for each mode, with a row for each index of that mode; those of a
 * CP model have equally many columns. An operator need not check these sizes.
 *
 * @since 1.0
 */
public interface TensorOperator extends AutoCloseable {
    /** {@return the shape of X} */
    Shape shape();

    /**
     * {@return the sum of w·x² over the cells} It is asked often, so keep it. It may overflow or vanish, whereupon the
     * engine rescales the data and opens them again.
     */
    double squaredNorm();

    /**
     * Writes the matricised tensor times Khatri-Rao product (MTTKRP) of W∘X for one mode. The factor of that mode is
     * not read. Partial products are reused for as long as the factors that went into them keep their values, so a
     * sweep over the modes in order costs about two passes over the tensor, whatever its order.
     *
     * @param mode the one that is left out of the product
     * @param factors those of a CP model, which the caller may change in place between calls
     * @param result overwritten; it has a row for each index of the mode, and as many columns as the factors
     */
    void mttkrp(int mode, Matrix[] factors, Matrix result);

    /**
     * Measures a CP model against the data. It must be accurate even when it is tiny, as a sum taken cell by cell is.
     *
     * @param factors the model, with any weights of its components multiplied in
     * @return the sum of w·(x − m)², to which missing cells add nothing
     */
    double squaredResidual(Matrix[] factors);

    /**
     * {@return W itself as an operator; nothing, the default, where W is 1 everywhere} Its MTTKRP with the pairwise
     * products of the factors' columns gives each row's own Gram matrix. The engine learns from it that cells are
     * missing. Callers do not close it.
     */
    default Optional<TensorOperator> weights() {
        return Optional.empty();
    }

    /**
     * Multiplies W∘X in each mode by the transpose of that mode's factor, leaving modes with a null factor alone.
     *
     * @param factors for each mode null, or a matrix with any number of columns
     * @return a tensor whose size in each mode is the number of its factor's columns; if every factor is null it may be
     *     the data themselves
     * @throws InvalidInputException by default, since a backend need not offer mode products
     */
    default DenseTensor project(@Nullable Matrix[] factors) {
        throw new InvalidInputException("this backend offers no mode products, which the solver needs");
    }

    /**
     * Optionally updates {@code factors[mode]} in place where the data are, so that a cluster need not gather the
     * MTTKRP. The CP solvers ask before each update of a mode that is free or only nonnegative, unless there are gaps,
     * weights or penalties.
     *
     * @param mode the one whose factor is updated
     * @param factors those of a CP model; the others are not modified
     * @param rule the damping and any constraint
     * @param result if not null, receives the MTTKRP that the update used
     * @return true if it did the update; false, the default, having changed nothing, to have the caller do it from
     *     {@link #mttkrp}
     */
    default boolean update(int mode, Matrix[] factors, RowUpdate rule, @Nullable Matrix result) {
        return false;
    }

    /**
     * Says roughly what one {@link #mttkrp} in every mode costs. Solvers weigh their options by this and not by the
     * clock, so that a fit is repeatable.
     *
     * @param columns the number of columns of the factors
     * @return the cost in multiply-adds of a dense product; by default twice the cells times the columns, counting at
     *     least 12 columns
     * @since 1.1
     */
    default double work(int columns) {
        return 2.0 * shape().cells() * Math.max(12, columns);
    }

    /**
     * {@return what the backend has to report of the fit so far, such as a lost worker; by default nothing} The engine
     * asks the fit's own operator at the end, and adds the answer to the result.
     */
    default Findings findings() {
        return Findings.none();
    }

    /** {@return {@code vector} or {@code scalar}, for the kernels that do its products} */
    String kernel();

    /**
     * Frees what the operator holds outside the heap. The engine calls it for each operator that it has opened; solvers
     * do not.
     */
    @Override
    default void close() {}
}
