package dev.polyad.core.internal.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Search;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

/** The search, seen through a family whose data are one cell of value 1, and whose starts are already minima. */
class PluginSearchTest {
    private static final DoubleUnaryOperator NOTHING = error -> Double.NaN;

    private static CpModel withError(double error) {
        return CpModel.of(new double[] {1 - error}, Matrix.identity(1), Matrix.identity(1));
    }

    private static double errorOf(CpModel model) {
        return 1 - model.weights()[0];
    }

    private static final class Family implements ModelFamily {
        @Override
        public String id() {
            return "cell";
        }

        @Override
        public String description() {
            return "One number.";
        }

        @Override
        public void check(Shape shape, FitRequest<?> request, Parameters parameters) {
            request.rank().single();
        }

        @Override
        public Map<String, DenseTensor> toArrays(Model model) {
            return Map.of("value", model.reconstruct());
        }

        @Override
        public Model fromArrays(Map<String, DenseTensor> arrays) {
            return withError(1 - arrays.get("value").getFlat(0));
        }
    }

    /** The objective is NaN where there is none. */
    private record Scripted(IntToDoubleFunction starts, DoubleUnaryOperator repairs, DoubleUnaryOperator objectives)
            implements Solver, Search<CpModel> {
        @Override
        public String id() {
            return "auto";
        }

        @Override
        public String description() {
            return "Follows a script.";
        }

        @Override
        public String family() {
            return "cell";
        }

        @Override
        public Iteration start(FitContext context) {
            return iterate(context, start(context, 0));
        }

        @Override
        public CpModel start(FitContext context, int index) {
            return withError(starts.applyAsDouble(index));
        }

        @Override
        public Optional<Search<?>> search(FitContext context) {
            return Optional.of(this);
        }

        @Override
        public Class<CpModel> modelType() {
            return CpModel.class;
        }

        @Override
        public Optional<CpModel> repair(FitContext context, CpModel best, int attempt) {
            return Optional.of(withError(repairs.applyAsDouble(errorOf(best))));
        }

        @Override
        public Iteration iterate(FitContext context, CpModel start) {
            return new Iteration() {
                @Override
                public double step() {
                    return errorOf(start);
                }

                @Override
                public Model model() {
                    return start;
                }

                @Override
                public OptionalDouble objective() {
                    double value = objectives.applyAsDouble(errorOf(start));
                    return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
                }
            };
        }
    }

    private FitResult<CpModel> fit(Scripted solver) {
        Registry registry = Registry.empty().discover(getClass().getClassLoader());
        registry.add(new Family());
        registry.add(solver);
        try (Polyad polyad = Polyad.using(registry)) {
            return polyad.fit(
                    Dataset.of(Matrix.identity(1).asTensor()), FitRequest.of("cell", Rank.of(1), CpModel.class));
        }
    }

    @Test
    void earlyAgreementDoesNotHideAMinimumThatOneStartInEightFinds() {
        FitResult<CpModel> result =
                fit(new Scripted(index -> index % 8 == 7 ? 0.2 : index % 8 == 2 ? 0.4 : 0.3, error -> error, NOTHING));
        assertEquals(0.2, result.relativeError(), 1e-12);
        assertEquals(1, result.findings().metric(Search.CONFIRMED));
    }

    @Test
    void aRepairLeadsWhereNoStartDoes() {
        assertEquals(0.1, fit(new Scripted(index -> 0.3, error -> 0.1, NOTHING)).relativeError(), 1e-12);
    }

    @Test
    void aBestFitThatNothingFindsAgainIsWarnedOf() {
        FitResult<CpModel> result = fit(new Scripted(index -> 0.2 + index / 1000.0, error -> 0.9, NOTHING));
        assertEquals(0.2, result.relativeError(), 1e-12);
        assertEquals(0, result.findings().metric(Search.CONFIRMED));
        assertTrue(result.findings()
                .warnings()
                .get(0)
                .contains("1 of " + result.starts().size() + " starts"));
    }

    @Test
    void anExactFitEndsTheSearch() {
        assertEquals(
                2,
                fit(new Scripted(index -> index == 1 ? 0 : 0.5, error -> error, NOTHING))
                        .starts()
                        .size());
    }

    @Test
    void theLowerObjectiveWinsOverTheLowerError() {
        assertEquals(
                0.4,
                fit(new Scripted(index -> index % 2 == 0 ? 0.2 : 0.4, error -> error, error -> 1 - error))
                        .relativeError(),
                1e-12);
    }
}
