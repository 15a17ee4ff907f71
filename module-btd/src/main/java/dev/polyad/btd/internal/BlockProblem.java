package dev.polyad.btd.internal;

import dev.polyad.model.BlockTermModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The least-squares problems of block terms on one start's data, taken from those of their CP form. */
final class BlockProblem {
    final FitContext context;
    final Layout layout;
    final CpObjective objective;
    final boolean[] nonnegative;
    private final boolean useModeProducts;

    /** A problem whose unknowns describe the data divided by their norm. */
    BlockProblem(FitContext context, BlockTermModel start) {
        this(context, start, dataNorm(context));
    }

    BlockProblem(FitContext context, BlockTermModel start, double unit) {
        this.context = context;
        layout = new Layout(TermRank.of(start), unit);
        objective = new CpObjective(context.operator(), context.parallel());
        nonnegative = new boolean[TermRank.ORDER];
        int widest = 0;
        for (int mode = 0; mode < nonnegative.length; mode++) {
            nonnegative[mode] = !context.constraints(mode).isEmpty();
            widest = Math.max(widest, layout.width(mode));
        }
        // Three passes as wide as a stacked factor, against two as wide as the CP form.
        useModeProducts = isCompleteAndLocal(context) && 3 * widest < 2 * layout.cpRank();
    }

    /** The norm that the data would have with every cell observed and of weight 1. */
    static double dataNorm(FitContext context) {
        double meanWeight = context.operator()
                .weights()
                .map(weights ->
                        Math.sqrt(weights.squaredNorm() / weights.shape().cells()))
                .orElse(1.0);
        return Math.sqrt(context.operator().squaredNorm() / meanWeight);
    }

    static boolean isCompleteAndLocal(FitContext context) {
        return context.data().tensor() instanceof DenseTensor
                && context.operator().weights().isEmpty()
                && context.isLocal();
    }

    boolean isConstrained() {
        return !context.request().constraints().isEmpty();
    }

    /** The unknowns of a start, within the constraints. Cores that are all zero are fitted to the factors. */
    Matrix[] unknowns(BlockTermModel start) {
        Matrix[] unknowns = layout.unknowns(start);
        for (int mode = 0; mode < nonnegative.length; mode++) {
            double[] values = unknowns[mode].data();
            if (nonnegative[mode]) {
                Arrays.setAll(values, i -> Math.max(0, values[i]));
            }
        }
        Matrix cores = unknowns[Layout.CORES];
        if (layout.hasCores() && cores.dot(cores) == 0) {
            new CoreEquations(layout, unknowns[layout.coreMode], cpEquations(layout.coreMode, unknowns)).solve(cores);
        }
        return unknowns;
    }

    Matrix[] balanced(Matrix[] unknowns) {
        return layout.balanced(unknowns, isConstrained());
    }

    /** The problem of one factor of the CP form. */
    NormalEquations cpEquations(int mode, Matrix[] unknowns) {
        Matrix[] factors = layout.cpFactors(unknowns);
        return useModeProducts
                ? objective.normalEquations(mode, factors, contract(mode, unknowns))
                : objective.normalEquations(mode, factors);
    }

    /** The MTTKRP of the CP form, from the data projected on the other two stacked factors. */
    private Matrix contract(int mode, Matrix[] unknowns) {
        @Nullable Matrix[] others = Arrays.copyOf(unknowns, TermRank.ORDER);
        others[mode] = null;
        int first = mode == 0 ? 1 : 0;
        int second = mode == 2 ? 1 : 2;
        DenseTensor projected = Tensors.permute(context.operator().project(others), mode, first, second);
        Matrix rows =
                Matrix.wrap(unknowns[mode].rows(), layout.width(first) * layout.width(second), projected.toArray());
        Matrix firstExpansion = layout.expansion(first, unknowns[Layout.CORES]);
        Matrix secondExpansion = layout.expansion(second, unknowns[Layout.CORES]);
        Matrix result = Matrix.zeros(rows.rows(), layout.cpRank());
        for (int t = 0; t < layout.ranks.size(); t++) {
            int[] own = layout.cpColumns(t);
            int[] firsts = layout.columns(first, t);
            int[] seconds = layout.columns(second, t);
            int[] pairs = Arrays.stream(firsts)
                    .flatMap(p -> Arrays.stream(seconds).map(q -> p * layout.width(second) + q))
                    .toArray();
            Matrix part = Products.multiply(
                    rows.selectColumns(pairs),
                    Matrices.khatriRao(block(firstExpansion, firsts, own), block(secondExpansion, seconds, own)));
            for (int c = 0; c < own.length; c++) {
                result.setColumn(own[c], part.column(c));
            }
        }
        return result;
    }

    /** The block of a matrix in some consecutive rows and some columns. */
    static Matrix block(Matrix matrix, int[] rows, int[] columns) {
        return matrix.rowRange(rows[0], rows[0] + rows.length).selectColumns(columns);
    }
}
