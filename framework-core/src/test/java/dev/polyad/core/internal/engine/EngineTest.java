package dev.polyad.core.internal.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.Polyad;
import dev.polyad.Progress;
import dev.polyad.Rank;
import dev.polyad.Registry;
import dev.polyad.StopReason;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

/** The loop's rules, seen through a solver whose errors are scripted. */
class EngineTest {
    private static final Dataset DATA = Dataset.of(Matrix.identity(2).asTensor());
    private static final FitRequest<Scripted> REQUEST = FitRequest.of("scripted", Rank.of(1), Scripted.class);

    private final Registry registry = Registry.empty().discover(getClass().getClassLoader());
    private final Polyad polyad = Polyad.using(registry);

    /** A model of the identity matrix with a set error. */
    private record Scripted(Shape shape, double value, double error) implements Model {
        @Override
        public DenseTensor reconstruct(int from, int to) {
            return Matrix.identity(shape.size(0)).rowRange(from, to).asTensor().map(cell -> cell * (1 - error));
        }

        @Override
        public Model scaled(double factor) {
            return this;
        }
    }

    private static final class Family implements ModelFamily {
        @Override
        public String id() {
            return "scripted";
        }

        @Override
        public String description() {
            return "Holds the step that made it.";
        }

        @Override
        public void check(Shape shape, FitRequest<?> request, Parameters parameters) {
            request.rank().single();
        }

        @Override
        public Map<String, DenseTensor> toArrays(Model model) {
            return Map.of("value", DenseTensor.wrap(Shape.of(1), new double[] {((Scripted) model).value()}));
        }

        @Override
        public Model fromArrays(Map<String, DenseTensor> arrays) {
            return new Scripted(DATA.shape(), arrays.get("value").getFlat(0), 0);
        }
    }

    private Solver install(
            BiFunction<Long, Integer, Double> errors,
            BiFunction<Long, Integer, Model> models,
            Solver.Capability... capabilities) {
        Solver solver = new Solver() {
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
                return "scripted";
            }

            @Override
            public Set<Capability> capabilities() {
                return Set.of(capabilities);
            }

            @Override
            public Iteration start(FitContext context) {
                AtomicInteger steps = new AtomicInteger();
                return new Iteration() {
                    @Override
                    public double step() {
                        return errors.apply(context.seed(), steps.incrementAndGet());
                    }

                    @Override
                    public Model model() {
                        return models.apply(context.seed(), steps.get());
                    }
                };
            }
        };
        registry.add(new Family());
        registry.add(solver);
        return solver;
    }

    private Solver install(BiFunction<Long, Integer, Double> errors, Solver.Capability... capabilities) {
        return install(
                errors, (seed, step) -> new Scripted(DATA.shape(), step, errors.apply(seed, step)), capabilities);
    }

    @Test
    void eachStopRuleFiresAtItsIteration() {
        install((seed, step) -> 1.0 / Math.min(step, 10));
        assertEquals(11, polyad.fit(DATA, REQUEST).iterations());
        assertEquals(4, polyad.fit(DATA, REQUEST.targetError(0.25)).iterations());
        assertEquals(5, polyad.fit(DATA, REQUEST.tolerance(0.21)).iterations());
        FitResult<Scripted> endless = polyad.fit(DATA, REQUEST.tolerance(0).maxIterations(30));
        assertEquals(StopReason.MAX_ITERATIONS, endless.stopReason());
        assertTrue(endless.findings().warnings().get(0).contains("limit of 30"));
        assertTrue(polyad.fit(DATA, REQUEST.targetError(0.01))
                .findings()
                .warnings()
                .get(0)
                .contains("without reaching"));
    }

    @Test
    void theBestStartWinsAndCanBeRepeatedFromItsSeed() {
        install((seed, step) -> new SplittableRandom(seed).nextDouble());
        FitResult<Scripted> result = polyad.fit(DATA, REQUEST.starts(7).threads(3));
        FitResult.Start best =
                Collections.min(result.starts(), Comparator.comparingDouble(FitResult.Start::relativeError));
        assertEquals(
                7,
                result.starts().stream()
                        .map(FitResult.Start::relativeError)
                        .distinct()
                        .count());
        assertEquals(best.relativeError(), result.relativeError(), 1e-15);
        assertEquals(
                best.relativeError(),
                polyad.fit(DATA, REQUEST.seed(best.seed())).relativeError(),
                1e-15);
    }

    @Test
    void aNonMonotoneSolverKeepsItsBestIterate() {
        install((seed, step) -> 0.1 + Math.abs(step - 3) / 10.0, Solver.Capability.NON_MONOTONE);
        assertEquals(3, polyad.fit(DATA, REQUEST.maxIterations(6)).model().value());
    }

    @Test
    void cancellationClosingAndRemovalAllReturnTheModelSoFar() {
        Solver solver = install((seed, step) -> 1.0 / step);
        AtomicBoolean stop = new AtomicBoolean();
        FitResult<Scripted> cancelled =
                polyad.fit(DATA, REQUEST.cancelWhen(stop::get).onProgress(p -> stop.set(p.iteration() == 4)));
        assertEquals(StopReason.CANCELLED, cancelled.stopReason());
        assertEquals(4, cancelled.model().value());
        assertEquals(
                1,
                polyad.fit(DATA, REQUEST.onProgress(p -> Thread.currentThread().interrupt()))
                        .iterations());
        assertTrue(Thread.interrupted());
        Polyad closing = Polyad.using(registry);
        assertEquals(
                1, closing.fit(DATA, REQUEST.onProgress(p -> closing.close())).iterations());
        assertTrue(polyad.fit(DATA, REQUEST.onProgress(p -> registry.remove(solver)))
                .findings()
                .warnings()
                .get(0)
                .contains("'auto' was removed"));
    }

    @Test
    void aSolverThatBreaksItsContractIsNamed() {
        install(
                (seed, step) -> step == 3 ? Double.NaN : 1.0 / step,
                (seed, step) -> new Scripted(step == 1 ? Shape.of(3, 3) : DATA.shape(), Double.NaN, 1));
        List<String> expected = List.of("a model of shape 3x3", "value holds NaN", "the error NaN at iteration 3");
        for (int limit = 1; limit <= 3; limit++) {
            FitRequest<Scripted> request = REQUEST.maxIterations(limit);
            String message = assertThrows(PluginException.class, () -> polyad.fit(DATA, request))
                    .getMessage();
            assertTrue(message.startsWith("the solver 'auto'") && message.contains(expected.get(limit - 1)), message);
        }
    }

    @Test
    void aSolverWhoseFigureIsFalseIsNamedAndNotBelieved() {
        install((seed, step) -> 0.01, (seed, step) -> new Scripted(DATA.shape(), step, 0.7));
        FitResult<Scripted> result = polyad.fit(DATA, REQUEST);
        assertEquals(0.7, result.relativeError(), 1e-12);
        assertFalse(result.converged());
        assertEquals(1, result.findings().warnings().size());
        assertTrue(result.findings().warnings().get(0).startsWith("The solver 'auto' reported an error of 0.01"));
    }

    @Test
    void aSolverThatThrowsIsNamed() {
        install((seed, step) -> {
            throw new IllegalStateException("slip");
        });
        assertEquals(
                "the solver 'auto' failed: java.lang.IllegalStateException: slip (a fault in framework-core)",
                assertThrows(PluginException.class, () -> polyad.fit(DATA, REQUEST))
                        .getMessage());
    }

    @Test
    void aCancelledFitIsNotDiagnosed() {
        install((seed, step) -> 1.0 / step);
        FitResult<Scripted> result = polyad.fit(DATA, REQUEST.cancelWhen(() -> true));
        assertThrows(InvalidInputException.class, () -> polyad.diagnose(result));
    }

    @Test
    void whatASolverDoesNotDeclareIsRefused() {
        install((seed, step) -> 0.5);
        Dataset gappy = DATA.withMask(
                Matrix.of(new double[] {0, 1}, new double[] {0, 0}).asTensor());
        assertTrue(assertThrows(InvalidInputException.class, () -> polyad.fit(gappy, REQUEST))
                .getMessage()
                .contains("missing values"));
        assertTrue(assertThrows(InvalidInputException.class, () -> polyad.fit(DATA, REQUEST.nonnegative()))
                .getMessage()
                .contains("'nonnegative'"));
    }

    @Test
    void timeLeftShrinksToNothingAsAFitConverges() {
        install((seed, step) -> 0.5 + Math.pow(0.5, step));
        List<Progress> history = polyad.fit(DATA, REQUEST).history();
        assertTrue(Double.isNaN(history.get(0).secondsLeft()));
        assertTrue(history.get(8).secondsLeft() > 0);
        assertEquals(0, history.get(history.size() - 1).secondsLeft());
    }
}
