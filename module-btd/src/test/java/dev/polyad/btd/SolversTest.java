package dev.polyad.btd;

import static dev.polyad.btd.Problems.error;
import static dev.polyad.btd.Problems.fit;
import static dev.polyad.btd.Problems.planted;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Progress;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.BlockTerms;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SolversTest {
    /** The last case is large enough in its cores to go through mode products. */
    @ParameterizedTest
    @ValueSource(strings = {"2x2x1,3x3x1", "2x3x2,2x2x1", "3x2x2,2x2x2", "3x3x3,3x3x3"})
    void aSweepEqualsLeastSquaresOnTheWholeJacobian(String ranks) {
        DenseTensor data = Planted.seed(1).tensor(7, 6, 8);
        BlockTermModel start = withIdentityCores(planted(2, "7x6x8", ranks, false));
        FitRequest<BlockTermModel> once =
                BlockTerms.ranks(ranks).startFrom(start).maxIterations(1);
        assertEquals(
                0,
                error(
                        naiveSweep(data, start, 0, 0, 0).reconstruct(),
                        fit(data, once.solver("als")).model()),
                1e-7);

        BlockTermModel twice = naiveSweep(data, naiveSweep(data, start, 3, 2, 1), 3 * 0.5, 2 * 0.6, 0.7);
        FitRequest<BlockTermModel> rals =
                once.solver("rals").set("lambda", "3,2,1").set("decay", "0.5,0.6,0.7");
        assertEquals(
                0, error(twice.reconstruct(), fit(data, rals.maxIterations(2)).model()), 1e-7);
    }

    private static boolean isMatrix(TuckerModel term) {
        return term.core().shape().size(2) == 1;
    }

    private static BlockTermModel withIdentityCores(BlockTermModel model) {
        return BlockTermModel.of(model.terms().stream()
                .map(term -> isMatrix(term)
                        ? TuckerModel.of(
                                Matrix.identity(term.factor(0).columns())
                                        .asTensor()
                                        .reshape(term.core().shape()),
                                term.factors().toArray(Matrix[]::new))
                        : term)
                .toList());
    }

    private static BlockTermModel naiveSweep(DenseTensor data, BlockTermModel start, double... lambdas) {
        BlockTermModel model = BlockTermModel.of(start.terms().stream()
                .map(term -> TuckerModel.of(
                        term.core().copy(),
                        term.factors().stream().map(Matrix::copy).toArray(Matrix[]::new)))
                .toList());
        for (int mode = 0; mode < 3; mode++) {
            int own = mode;
            solve(
                    data,
                    model,
                    model.terms().stream().map(term -> term.factor(own).data()).toList(),
                    lambdas[mode]);
        }
        solve(
                data,
                model,
                model.terms().stream()
                        .filter(term -> !isMatrix(term))
                        .map(term -> term.core().blockAt(0))
                        .toList(),
                0);
        return model;
    }

    /** The model is linear in these live arrays, so a unit change of an entry gives a column of the Jacobian. */
    private static void solve(DenseTensor data, BlockTermModel model, List<double[]> arrays, double lambda) {
        int count = arrays.stream().mapToInt(array -> array.length).sum();
        if (count == 0) {
            return;
        }
        double[] base = model.reconstruct().toArray();
        Matrix jacobian = Matrix.zeros(base.length, count);
        int column = 0;
        for (double[] array : arrays) {
            for (int i = 0; i < array.length; i++) {
                array[i]++;
                double[] moved = model.reconstruct().toArray();
                array[i]--;
                Arrays.setAll(moved, cell -> moved[cell] - base[cell]);
                jacobian.setColumn(column++, moved);
            }
        }
        Arrays.setAll(base, cell -> data.getFlat(cell) - base[cell]);
        Matrix gram = Products.gram(jacobian);
        gram.add(lambda, Matrix.identity(count));
        double[] step = Factorizations.solve(gram, Products.multiply(Matrix.wrap(1, base.length, base), jacobian))
                .data();
        column = 0;
        for (double[] array : arrays) {
            for (int i = 0; i < array.length; i++) {
                array[i] += step[column++];
            }
        }
    }

    @Property(tries = 20, seed = "7")
    void theErrorNeverRisesAndIsTheModels(
            @ForAll @IntRange(max = 2) int solver, @ForAll boolean general, @ForAll long seed) {
        DenseTensor data = Planted.seed(seed).tensor(5, 6, 4);
        FitRequest<BlockTermModel> request = BlockTerms.ranks(general ? "2x2x3,1x2x2" : "2x2x1,1x1x1");
        FitResult<BlockTermModel> result = fit(
                data,
                request.solver(List.of("als", "rals", "lm").get(solver))
                        .seed(seed)
                        .maxIterations(12));
        double previous = Double.POSITIVE_INFINITY;
        for (Progress step : result.history()) {
            assertTrue(step.relativeError() <= previous + 1e-10);
            previous = step.relativeError();
        }
        assertEquals(error(data, result.model()), previous, 1e-9);
    }

    /** Only exact derivatives converge quadratically. */
    @Test
    void levenbergMarquardtConvergesInAFewStepsNearTheSolution() {
        BlockTermModel truth = planted(3, "8x7x9", "2x3x2,2x2x1,3x2x3", false);
        Planted noise = Planted.seed(4);
        BlockTermModel near = BlockTermModel.of(truth.terms().stream()
                .map(term -> TuckerModel.of(
                        noise.noisy(term.core(), 0.03),
                        term.factors().stream()
                                .map(factor -> Matrix.of(noise.noisy(factor.asTensor(), 0.03)))
                                .toArray(Matrix[]::new)))
                .toList());
        FitRequest<BlockTermModel> request =
                BlockTerms.ranks("2x3x2,2x2x1,3x2x3").solver("lm:warmup=0");
        assertEquals(
                0,
                fit(truth.reconstruct(), request.startFrom(near).maxIterations(15))
                        .relativeError(),
                1e-10);
    }
}
