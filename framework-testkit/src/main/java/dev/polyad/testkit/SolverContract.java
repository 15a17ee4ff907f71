package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Progress;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Plugin;
import dev.polyad.spi.Solver;
import dev.polyad.spi.Solver.Capability;
import dev.polyad.spi.StepSize;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.function.Executable;

/**
 * A solver fits, reports its true error, repeats itself, and honours each capability that it declares.
 *
 * <ul>
 *   <li>It reaches {@link #reachableError} on the data, also when they are multiplied by 1e-6 or 1e6. If it declares
 *       missing cells or weights, it does so with one cell in ten missing; if weights, also with outliers of weight
 *       1e-8.
 *   <li>The last error that it reports, or the least if it is not monotone, is within 1e-5 of the true one, relatively,
 *       plus 1e-9.
 *   <li>Unless it declares {@code NON_MONOTONE} or {@code OWN_STARTS}, no step raises the error by more than 1e-6 of
 *       it, plus 1e-9.
 *   <li>Two fits with one seed, each on two threads, give the same bits, and the data, the start and earlier models
 *       keep theirs.
 *   <li>Under nonnegativity no array of the model has a negative entry, save those whose names begin with {@code core}.
 *   <li>A constraint that zeroes each factor's first row leaves at most 1e-6 of the model's norm in the first slice.
 *       The penalty ½‖U‖² on the last mode leaves a model of 0.25 to 0.75 of the data's norm, in any units.
 *   <li>If it declares step sizes, it asks the rule at least once.
 * </ul>
 *
 * <p>It may refuse the checks of weights, of that constraint and of that penalty.
 *
 * @since 1.0
 */
public abstract class SolverContract extends FittingContract<Solver> {
    private static final int FEW_ITERATIONS = 8;
    private static final int MANY_ITERATIONS = 500;

    /** For subclasses, which name their solvers in {@link #plugins()}. */
    protected SolverContract() {
        super(Solver.class);
    }

    /**
     * The relative error that the solver must reach on {@link #data()} in 4 starts of 500 iterations, at a tolerance of
     * 1e-6. A direct solver, or a request with its own start, is not asked for several starts.
     *
     * @param solver the one under test
     * @return the most that ‖X − model‖ / ‖X‖ may be over the observed cells, weighted in the check of weights; by
     *     default 0.05
     */
    protected double reachableError(Solver solver) {
        return 0.05;
    }

    @Override
    final void addChecks(Solver solver, BiConsumer<String, Executable> check) {
        Set<Capability> can = solver.capabilities();
        check.accept("fits", () -> assertFits(solver, data()));
        check.accept("fits data in other units", () -> {
            for (double unit : new double[] {1e-6, 1e6}) {
                assertFits(solver, data().withTensor(data().tensor().toDense().map(x -> x * unit)));
            }
        });
        check.accept("reports its true error", () -> assertTrueError(solver, data()));
        check.accept("repeats itself", () -> repeats(solver));
        check.accept("leaves the data, the start and earlier models alone", () -> leavesAlone(solver));
        if (!can.contains(Capability.NON_MONOTONE) && !can.contains(Capability.OWN_STARTS)) {
            check.accept("never raises the error", () -> descends(solver));
        }
        if (can.contains(Capability.MISSING) || can.contains(Capability.WEIGHTS)) {
            check.accept("fits around missing cells", () -> assertFits(solver, dataWithGaps()));
        }
        if (can.contains(Capability.WEIGHTS)) {
            check.accept("honours weights", Checks.unlessRefused(() -> honoursWeights(solver)));
        }
        if (can.contains(Capability.NONNEGATIVE) || can.contains(Capability.CONSTRAINTS)) {
            check.accept("honours nonnegativity", () -> honoursNonnegativity(solver));
        }
        if (can.contains(Capability.CONSTRAINTS)) {
            check.accept("honours any constraint", Checks.unlessRefused(() -> honoursConstraint(solver)));
            check.accept("honours a penalty in standard units", Checks.unlessRefused(() -> honoursPenalty(solver)));
        }
        if (can.contains(Capability.STEP_SIZE)) {
            check.accept("asks the step-size rule", () -> asksForSteps(solver));
        }
    }

    private FitRequest<?> request(Solver solver, int iterations) {
        return request(solver).solver(choice(solver, solver.id())).threads(1).maxIterations(iterations);
    }

    /** Several starts, since a sound solver may end in a local minimum. */
    private FitRequest<?> thorough(Solver solver) {
        FitRequest<?> request = request(solver, MANY_ITERATIONS).tolerance(1e-6);
        return solver.capabilities().contains(Capability.DIRECT)
                        || request.start().isPresent()
                ? request
                : request.starts(4);
    }

    private static FitResult<?> fit(Dataset data, FitRequest<?> request, Plugin... plugins) {
        try (Polyad polyad = polyadWith(plugins)) {
            return polyad.fit(data, request);
        }
    }

    private void assertFits(Solver solver, Dataset data) {
        FitResult<?> result = fit(data, thorough(solver), solver);
        // A family may fill gaps with values that are not meant to be fitted, or leave slices out.
        Dataset judged = data.shape().equals(result.data().shape()) ? data : result.data();
        double error = Reference.relativeError(judged.tensor().toDense(), result.model());
        assertTrue(error <= reachableError(solver), "the relative error is " + error);
    }

    private void assertTrueError(Solver solver, Dataset data) {
        FitResult<?> result = fit(data, request(solver, FEW_ITERATIONS), solver);
        double[] errors = errors(result);
        double reported = solver.capabilities().contains(Capability.NON_MONOTONE)
                ? Arrays.stream(errors).min().orElseThrow()
                : errors[errors.length - 1];
        double actual = weightedError(result.data(), result.model());
        assertEquals(actual, reported, 1e-5 * actual + Checks.ROUNDING_TOLERANCE, "the error that step() returns");
    }

    private static double[] errors(FitResult<?> result) {
        return result.history().stream().mapToDouble(Progress::relativeError).toArray();
    }

    private static double weightedError(Dataset data, Model model) {
        DenseTensor values = data.tensor().toDense();
        DenseTensor roots = data.weights().orElse(values.map(x -> 1)).map(Math::sqrt);
        DenseTensor observed = Tensors.hadamard(values, roots).map(x -> Double.isNaN(x) ? 0 : x);
        DenseTensor fitted = Tensors.hadamard(
                Tensors.hadamard(model.reconstruct(), roots), values.map(x -> Double.isNaN(x) ? 0 : 1));
        return Checks.distance(observed.toArray(), fitted.toArray()) / Tensors.norm(observed);
    }

    private void repeats(Solver solver) {
        FitRequest<?> request = request(solver, FEW_ITERATIONS).threads(2);
        DenseTensor first = fit(data(), request, solver).model().reconstruct();
        fit(data(), request.seed(request.seed() + 1), solver);
        Checks.assertSameBits(first, fit(data(), request, solver).model().reconstruct(), "the same seed");
    }

    private void leavesAlone(Solver solver) {
        Dataset data = data();
        Visitor.inFit(solver, data, request(solver, FEW_ITERATIONS), context -> {
            List<Model> models = new ArrayList<>();
            if (!solver.capabilities().contains(Capability.DIRECT)) {
                models.add(context.start());
            }
            List<DenseTensor> copies =
                    new ArrayList<>(models.stream().map(Model::reconstruct).toList());
            Iteration iteration = solver.start(context);
            for (int step = 0;
                    step < FEW_ITERATIONS && (step == 0 || iteration.finished().isEmpty());
                    step++) {
                iteration.step();
                models.add(iteration.model());
                copies.add(iteration.model().reconstruct());
            }
            for (int i = 0; i < models.size(); i++) {
                Checks.assertSameBits(copies.get(i), models.get(i).reconstruct(), "a step modified an earlier model");
            }
            return models;
        });
        assertUntouched(data);
    }

    private void descends(Solver solver) {
        double[] errors = errors(fit(data(), request(solver, 5 * FEW_ITERATIONS), solver));
        for (int i = 1; i < errors.length; i++) {
            assertTrue(
                    errors[i] <= errors[i - 1] * (1 + 1e-6) + Checks.ROUNDING_TOLERANCE,
                    "the error rose from " + errors[i - 1] + " to " + errors[i] + " without NON_MONOTONE");
        }
    }

    /** Cells that are far out but weigh next to nothing must not pull the model. */
    private void honoursWeights(Solver solver) {
        DenseTensor gaps = dataWithGaps().tensor().toDense();
        double outlier =
                3 * Arrays.stream(data().tensor().toDense().toArray()).max().orElseThrow();
        Dataset spoiled = data().withTensor(gaps.map(x -> Double.isNaN(x) ? outlier : x))
                .withWeights(gaps.map(x -> Double.isNaN(x) ? 1e-8 : 2));
        FitResult<?> result = fit(spoiled, thorough(solver), solver);
        double error = weightedError(result.data(), result.model());
        assertTrue(error <= reachableError(solver), "the weighted relative error is " + error);
        assertTrueError(solver, spoiled);
    }

    /** With its small cells at zero, the data's best free model has negative entries. */
    private void honoursNonnegativity(Solver solver) {
        DenseTensor values = data().tensor().toDense();
        double mean = Arrays.stream(values.toArray()).average().orElseThrow();
        Dataset clipped = data().withTensor(values.map(x -> Math.max(0, x - mean)));
        Model model = fit(clipped, request(solver, 5 * FEW_ITERATIONS).nonnegative(), solver)
                .model();
        polyadWith()
                .family(solver.family())
                .toArrays(model)
                .forEach((name, array) -> assertTrue(
                        name.startsWith("core")
                                || Arrays.stream(array.toArray()).allMatch(x -> x >= 0),
                        name + " has a negative entry"));
    }

    private void honoursConstraint(Solver solver) {
        Constraint constraint = new ZeroFirstRow();
        FitRequest<?> request = request(solver, FEW_ITERATIONS).constrain(FitRequest.ALL_MODES, constraint.id());
        Model model = fit(data(), request, solver, constraint).model();
        assertTrue(
                Tensors.norm(model.reconstruct(0, 1)) <= 1e-6 * Tensors.norm(model.reconstruct()),
                "the first slice is not zero, though the first row of every factor must be");
    }

    /** In standard units ½‖U‖² weighs as much as the fit, so it about halves the model, whatever the data's size. */
    private void honoursPenalty(Solver solver) {
        Constraint penalty = new HalfSquares();
        for (double unit : new double[] {1e-3, 1e3}) {
            Dataset data = data().withTensor(data().tensor().toDense().map(x -> x * unit));
            Model model = fit(
                            data,
                            request(solver, 5 * FEW_ITERATIONS)
                                    .constrain(data.shape().order() - 1, penalty.id()),
                            solver,
                            penalty)
                    .model();
            double share = Tensors.norm(model.reconstruct())
                    / Tensors.norm(data.tensor().toDense());
            assertEquals(0.5, share, 0.25, "the penalised model's size, as a share of the data's");
        }
    }

    private void asksForSteps(Solver solver) {
        CountedSteps rule = new CountedSteps(new AtomicInteger());
        fit(data(), request(solver, 5 * FEW_ITERATIONS).step(rule.id()), solver, rule);
        assertTrue(rule.calls().get() > 0, "the rule was never asked");
    }

    private static final class ZeroFirstRow implements Constraint {
        @Override
        public String id() {
            return "contract-zero-row";
        }

        @Override
        public String description() {
            return "The first row is zero.";
        }

        @Override
        public void prox(Matrix factor, double step, Parameters parameters) {
            Arrays.fill(factor.data(), 0, factor.columns(), 0);
        }
    }

    private static final class HalfSquares implements Constraint {
        @Override
        public String id() {
            return "contract-half-squares";
        }

        @Override
        public String description() {
            return "Half the sum of squares.";
        }

        @Override
        public void prox(Matrix factor, double step, Parameters parameters) {
            factor.scale(1 / (1 + step));
        }

        @Override
        public Set<Trait> traits(Parameters parameters) {
            return Set.of(Trait.PENALTY, Trait.COLUMNWISE);
        }
    }

    private record CountedSteps(AtomicInteger calls) implements StepSize {
        @Override
        public String id() {
            return "contract-counted";
        }

        @Override
        public String description() {
            return "A short step, counted.";
        }

        @Override
        public double choose(Line line, Parameters parameters) {
            calls.incrementAndGet();
            return 0.1;
        }
    }
}
