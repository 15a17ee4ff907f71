package dev.polyad.cp.internal.solver;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.FactorUpdate;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Multiplicative updates for the generalised Kullback-Leibler divergence: each takes the MTTKRP of X divided by the model. */
final class KullbackLeiblerIteration implements Iteration {
    private static final int TILE_CELLS = 1 << 16;

    private final CpProblem problem;
    private final Matrix[] factors;
    private final DenseTensor values;
    private final DenseTensor ratios;
    private final Configured<Backend> backend;
    private final int split;
    private double divergence = Double.NaN;
    private boolean settled;

    KullbackLeiblerIteration(CpProblem problem, Matrix[] start) {
        if (problem.context.operator().weights().isPresent()
                || !Arrays.stream(problem.updates).allMatch(FactorUpdate::isOnlyNonnegative)) {
            throw new InvalidInputException(
                    "loss=kl takes no weights, missing values, or constraints other than nonnegativity");
        }
        if (!(problem.context.data().tensor() instanceof DenseTensor dense)
                || !problem.context.request().backend().isAuto()) {
            throw new InvalidInputException("loss=kl needs a dense tensor on the default backend");
        }
        this.problem = problem;
        factors = start;
        values = dense;
        ratios = DenseTensor.zeros(values.shape());
        backend = Configured.of(
                problem.context.registry().backendFor(ratios),
                problem.context.request().backend().values());
        Shape shape = values.shape();
        split = IntStream.range(1, shape.order())
                .boxed()
                .min(Comparator.comparingLong(cut -> shape.cells(0, cut) + shape.cells(cut, shape.order())))
                .orElseThrow();
    }

    @Override
    public double step() {
        for (int mode = 0; mode < factors.length; mode++) {
            // The logarithms cost more than the update, and matter only for the stop rule.
            boolean measure = mode == 0 && problem.context.request().tolerance() > 0;
            double current = divide(measure);
            if (measure) {
                settled = divergence - current <= problem.context.request().tolerance() * divergence;
                divergence = current;
            }
            update(mode);
        }
        return Math.sqrt(problem.objective.cost(factors));
    }

    private void update(int mode) {
        Matrix numerator = Matrix.zeros(factors[mode].rows(), problem.rank);
        try (TensorOperator operator =
                backend.plugin().open(Dataset.of(ratios), backend.parameters(), problem.context.parallel())) {
            operator.mttkrp(mode, factors, numerator);
        }
        double[] totals = IntStream.range(0, problem.rank)
                .mapToDouble(r -> IntStream.range(0, factors.length)
                        .filter(other -> other != mode)
                        .mapToDouble(
                                other -> Arrays.stream(factors[other].column(r)).sum())
                        .reduce(1, (a, b) -> a * b))
                .toArray();
        double[] entries = factors[mode].data();
        Arrays.setAll(entries, i -> Multiplicative.times(entries[i], numerator.data()[i], totals[i % problem.rank]));
    }

    /** Fills the ratios, and returns the divergence if it is asked for. */
    private double divide(boolean measure) {
        Matrix left =
                Arrays.stream(factors, 0, split).reduce(Matrices::khatriRao).orElseThrow();
        Matrix right = Arrays.stream(factors, split, factors.length)
                .reduce(Matrices::khatriRao)
                .orElseThrow()
                .transpose();
        int height = Math.max(10, TILE_CELLS / right.columns());
        double[] sums = new double[(left.rows() + height - 1) / height];
        problem.context.parallel().forEach(sums.length, tile -> {
            double[] cells = Products.multiply(
                            left.rowRange(tile * height, Math.min(left.rows(), (tile + 1) * height)), right)
                    .data();
            long offset = (long) tile * height * right.columns();
            double sum = 0;
            for (int i = 0; i < cells.length; i++) {
                double x = values.getFlat(offset + i);
                double ratio = x > 0 ? x / Math.max(cells[i], 1e-30 * x) : 0;
                sum += measure ? cells[i] - x + (x > 0 ? x * Math.log(ratio) : 0) : 0;
                cells[i] = ratio;
            }
            sums[tile] = sum;
            ratios.write(offset, cells, 0, cells.length);
        });
        return Arrays.stream(sums).sum();
    }

    @Override
    public boolean mayConverge() {
        return settled;
    }

    @Override
    public OptionalDouble objective() {
        return OptionalDouble.of(Math.max(0, divide(true)) / Math.sqrt(problem.squaredNorm()));
    }

    @Override
    public Model model() {
        return CpModel.of(CpProblem.copy(factors));
    }
}
