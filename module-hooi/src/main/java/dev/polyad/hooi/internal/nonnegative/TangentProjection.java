package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The data projected on the tensors that small changes of a model can reach (Koch and Lubich 2010). That is a Tucker
 * model of at most twice the ranks, and at the model the error has the same gradient against it as against the data.
 */
public final class TangentProjection {
    private final TuckerModel model;

    /** The data within the model's bases. */
    private DenseTensor within;

    /** For each mode, what leaves its basis: a factor, and the core that goes with it. */
    private final List<Matrix> outward = new ArrayList<>();

    private final List<DenseTensor> outwardCores = new ArrayList<>();

    /**
     * Reads the data once for each mode.
     *
     * @param model with orthonormal factors
     * @param partial gives the data multiplied by the transposed factors of all modes but one
     */
    public TangentProjection(TuckerModel model, IntFunction<DenseTensor> partial) {
        this.model = model;
        within = model.core();
        Shape shape = model.core().shape();
        for (int mode = 0; mode < shape.order(); mode++) {
            DenseTensor data = partial.apply(mode);
            Matrix basis = model.factor(mode);
            if (mode == 0) {
                within = Cores.project(data, 0, basis);
            }
            Matrix fibres = Tensors.unfold(model.core(), mode).transpose();
            Matrix span = fibres.rows() < fibres.columns()
                    ? Matrix.identity(fibres.rows())
                    : Factorizations.orthonormalize(fibres);
            DenseTensor core = Tensors.fold(span.transpose(), mode, shape.with(mode, span.columns()));
            Matrix factor = Cores.sliceProducts(data, core, mode);
            factor.add(-1, Products.multiply(basis, Products.transposeMultiply(basis, factor)));
            outward.add(factor);
            outwardCores.add(core);
        }
    }

    /** The tensor that lies this share of the way from the model to the projection, with orthonormal factors. */
    public TuckerModel at(double share) {
        int order = outward.size();
        Matrix[] factors = new Matrix[order];
        for (int mode = 0; mode < order; mode++) {
            factors[mode] = sideBySide(model.factor(mode), outward.get(mode));
        }
        DenseTensor core = DenseTensor.zeros(Shape.of(TuckerModels.ranks(List.of(factors))));
        addBlock(core, 1 - share, model.core(), 0, 0);
        addBlock(core, share, within, 0, 0);
        for (int mode = 0; mode < order; mode++) {
            addBlock(
                    core,
                    share,
                    outwardCores.get(mode),
                    mode,
                    model.factor(mode).columns());
        }
        return TuckerModels.orthonormal(TuckerModel.of(core, factors));
    }

    /** Adds a multiple of a smaller tensor, whose first cell goes to an index of one mode and to 0 in the others. */
    private static void addBlock(DenseTensor target, double factor, DenseTensor block, int mode, int from) {
        for (long cell = 0; cell < block.shape().cells(); cell++) {
            int[] index = block.shape().index(cell);
            index[mode] += from;
            long at = target.shape().offset(index);
            target.setFlat(at, target.getFlat(at) + factor * block.getFlat(cell));
        }
    }

    private static Matrix sideBySide(Matrix left, Matrix right) {
        Matrix both = Matrix.zeros(left.rows(), left.columns() + right.columns());
        for (int r = 0; r < both.columns(); r++) {
            both.setColumn(r, r < left.columns() ? left.column(r) : right.column(r - left.columns()));
        }
        return both;
    }
}
