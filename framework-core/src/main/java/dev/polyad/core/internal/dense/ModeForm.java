package dev.polyad.core.internal.dense;

import dev.polyad.model.BlockTermModel;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sum of models as one mode's factor times coefficients, in which every other mode has its full size.
 *
 * @param coefficients row-major, with as many slices in that mode as the factor has columns
 */
public record ModeForm(Matrix factor, double[] coefficients) {
    /** Whether a model has such a form. */
    public static boolean exists(Model model) {
        return model instanceof CpModel || model instanceof TuckerModel || model instanceof BlockTermModel;
    }

    /** The size of the fewest coefficients. */
    static double leanestSize(Shape shape, List<Model> terms) {
        int mode = leanestMode(shape, terms);
        return (double) shape.cells() / shape.size(mode) * columns(terms, mode);
    }

    /** The mode whose coefficients are fewest. */
    static int leanestMode(Shape shape, List<Model> terms) {
        return IntStream.range(0, shape.order())
                .boxed()
                .min(Comparator.comparingDouble(mode -> (double) columns(terms, mode) / shape.size(mode)))
                .orElseThrow();
    }

    private static int columns(List<Model> terms, int mode) {
        return terms.stream().mapToInt(term -> factor(term, mode).columns()).sum();
    }

    private static Matrix factor(Model term, int mode) {
        return term instanceof CpModel cp ? cp.factor(mode) : ((TuckerModel) term).factor(mode);
    }

    /** The form of a sum of CP and Tucker models. */
    static ModeForm of(Shape shape, List<Model> terms, int mode, Parallel parallel) {
        int rank = columns(terms, mode);
        long outer = shape.cells(0, mode);
        long inner = shape.cells(mode + 1, shape.order());
        Matrix factor = Matrix.zeros(shape.size(mode), rank);
        double[] coefficients = Memory.doubles(outer * rank * inner, "filling the gaps of a " + shape + " tensor");
        int done = 0;
        for (Model term : terms) {
            Matrix own = factor(term, mode);
            for (int r = 0; r < own.columns(); r++) {
                factor.setColumn(done + r, own.column(r));
            }
            DenseTensor part = term instanceof CpModel cp
                    ? coefficients(cp, mode)
                    : coefficients((TuckerModel) term, mode, parallel);
            int run = (int) (own.columns() * inner);
            for (long o = 0; o < outer; o++) {
                part.read(o * run, coefficients, (int) ((o * rank + done) * inner), run);
            }
            done += own.columns();
        }
        return new ModeForm(factor, coefficients);
    }

    private static DenseTensor coefficients(TuckerModel model, int mode, Parallel parallel) {
        DenseTensor result = model.core();
        for (int other = model.factors().size() - 1; other >= 0; other--) {
            if (other != mode && !isIdentity(model.factor(other))) {
                result = Products.project(result, other, model.factor(other).transpose(), parallel);
            }
        }
        return result;
    }

    private static DenseTensor coefficients(CpModel model, int mode) {
        int rank = model.rank();
        double[] ones = new double[rank];
        Arrays.fill(ones, 1);
        List<Matrix> factors = model.factors();
        Matrix before =
                factors.subList(0, mode).stream().reduce(Matrix.wrap(1, rank, model.weights()), Matrices::khatriRao);
        Matrix after = factors.subList(mode + 1, factors.size()).stream()
                .reduce(Matrix.wrap(1, rank, ones), Matrices::khatriRao)
                .transpose();
        Matrix result = Matrix.zeros(before.data().length, after.columns());
        for (int row = 0, inner = after.columns(); row < result.rows(); row++) {
            for (int c = 0, from = row % rank * inner; c < inner; c++) {
                result.data()[row * inner + c] = before.data()[row] * after.data()[from + c];
            }
        }
        return result.asTensor();
    }

    private static boolean isIdentity(Matrix factor) {
        return factor.rows() == factor.columns()
                && Arrays.equals(factor.data(), Matrix.identity(factor.rows()).data());
    }
}
