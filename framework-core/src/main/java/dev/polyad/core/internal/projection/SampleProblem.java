package dev.polyad.core.internal.projection;

import dev.polyad.InvalidInputException;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Loss;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Scoring;
import dev.polyad.spi.TensorOperator;
import dev.polyad.storage.StoredValues;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The least-squares problem of the new samples, as that of one factor of a CP model: a list of cells keeps the model's
 * own factors, and any other becomes a sample × cell matrix, fitted by the tensors that each score stands for.
 */
final class SampleProblem {
    /** Scores are open if the observed cells tell their components apart by less than this. */
    private static final double EIGENVALUE_CUTOFF = 1e-10;

    private final Dataset data;
    private final int mode;
    private final Matrix[] factors;

    /** The norm of the tensor that each score stands for. The factors here have unit columns. */
    final double[] lengths;

    final NormalEquations equations;

    /** The loss whose link maps the model to expected values, if it has one. */
    private final Loss.@Nullable Cellwise link;

    SampleProblem(
            Registry registry, Scoring scoring, Dataset samples, Optional<Loss.Cellwise> link, Parallel parallel) {
        this.link = link.orElse(null);
        int rank = scoring.scores().columns();
        int count = samples.shape().size(scoring.mode());
        Model basis = scoring.withScores(Matrix.identity(rank));
        CpModel terms;
        if (StoredValues.entries(samples.tensor())
                        .filter(listed -> Arrays.stream(listed.values()).allMatch(Double::isFinite))
                        .isPresent()
                && samples.weights().isEmpty()
                && link.isEmpty()
                && basis instanceof CpModel cp
                && cp.rank() == rank) {
            data = samples;
            mode = scoring.mode();
            terms = cp;
        } else {
            Dataset rows = Dataset.of(byRows(samples.tensor().toDense(), scoring.mode()));
            data = samples.weights()
                    .map(weights -> rows.withWeights(byRows(weights, scoring.mode())))
                    .orElse(rows);
            mode = 0;
            terms = CpModel.of(
                    Matrix.identity(rank),
                    Matrix.of(byRows(basis.reconstruct(), scoring.mode())).transpose());
        }
        CpModel unit = terms.normalized();
        lengths = unit.weights();
        factors = unit.withFactor(mode, Matrix.zeros(count, rank)).factors().toArray(Matrix[]::new);
        Backend backend = registry.backendFor(data.tensor());
        try (TensorOperator operator = backend.open(data, Parameters.of(backend, Map.of()), parallel)) {
            equations = new CpObjective(operator, parallel).normalEquations(mode, factors);
        }
    }

    private static DenseTensor byRows(DenseTensor values, int mode) {
        Shape shape = values.shape();
        long cells = shape.with(mode, 1).cells();
        if (cells > Integer.MAX_VALUE) {
            throw new InvalidInputException("a sample has " + cells + " cells; the limit is " + Integer.MAX_VALUE);
        }
        int[] order = IntStream.concat(
                        IntStream.of(mode), IntStream.range(0, shape.order()).filter(other -> other != mode))
                .toArray();
        return (mode == 0 ? values : Tensors.permute(values, order)).reshape(Shape.of(shape.size(mode), (int) cells));
    }

    /** The scores that minimise a loss, from those of least squares.  */
    Matrix underLoss(
            SampleLoss loss, Matrix scores, boolean nonnegative, Parallel parallel, Findings.Builder findings) {
        Matrix[] model = factors.clone();
        model[mode] = scores.copy();
        model[mode].scaleColumns(lengths);
        loss.refine(data, model, mode, nonnegative, parallel, findings);
        model[mode].scaleColumns(Arrays.stream(lengths)
                .map(length -> length == 0 ? 0 : 1 / length)
                .toArray());

        return model[mode];
    }

    /** The norm of the model with some scores. Where that is zero, it is the norm of the longest term. */
    double normOf(Matrix scores) {
        double largest = Math.max(
                Double.MIN_NORMAL, Arrays.stream(lengths).map(Math::abs).max().orElseThrow());
        Matrix scaled = scores.copy();
        scaled.scaleColumns(
                Arrays.stream(lengths).map(length -> length / largest).toArray());
        double norm = Math.sqrt(Products.multiply(scaled, completeGram()).dot(scaled));
        return largest * (norm > 0 ? norm : 1);
    }

    /** Whether a sample's observed cells leave its scores open. */
    boolean isOpen(int sample) {
        int[] live =
                IntStream.range(0, lengths.length).filter(r -> lengths[r] != 0).toArray();
        if (live.length == 0) {
            return false;
        }
        Matrix gram = equations.gram(sample).selectColumns(live).transpose().selectColumns(live);
        double[] scales =
                IntStream.range(0, live.length).mapToDouble(r -> gram.get(r, r)).toArray();
        if (Arrays.stream(scales)
                .anyMatch(seen -> seen
                        <= (data.weights().isPresent() || data.tensor() instanceof IncompleteTensor
                                ? 0
                                : EIGENVALUE_CUTOFF))) {
            return true;
        }
        Arrays.setAll(
                gram.data(),
                at -> gram.data()[at] / Math.sqrt(scales[at / live.length]) / Math.sqrt(scales[at % live.length]));
        return Factorizations.eigen(gram).values()[live.length - 1] < EIGENVALUE_CUTOFF;
    }

    /** The Gram matrix of a complete sample without weights. */
    private Matrix completeGram() {
        return IntStream.range(0, factors.length)
                .filter(other -> other != mode)
                .mapToObj(other -> Products.gram(factors[other]))
                .reduce(Matrices::hadamard)
                .orElseThrow();
    }

    /** The cells of one sample. */
    double cells() {
        return (double) data.shape().with(mode, 1).cells();
    }

    /** For each sample: its observed cells, and over those the norms of its values and of its residual. */
    Matrix residuals(Matrix scores) {
        Matrix unitScores = scores.copy();
        unitScores.scaleColumns(lengths);
        return StoredValues.entries(data.tensor())
                .map(listed -> ofSparse(listed, unitScores))
                .orElseGet(() -> ofDense(unitScores));
    }

    /** The same for any model of some dense samples. */
    static Matrix residuals(Dataset samples, Model model, int mode) {
        Matrix fitted = Matrix.of(byRows(model.reconstruct(), mode));
        return ofRows(
                byRows(samples.tensor().toDense(), mode),
                samples.weights().map(weights -> byRows(weights, mode)).orElse(null),
                fitted::row);
    }

    private Matrix ofDense(Matrix unitScores) {
        return ofRows(data.tensor().toDense(), data.weights().orElse(null), i -> {
            double[] fitted = Products.multiply(
                            factors[1], unitScores.rowRange(i, i + 1).transpose())
                    .data();
            return link == null ? fitted : Arrays.stream(fitted).map(link::mean).toArray();
        });
    }

    private static Matrix ofRows(DenseTensor values, @Nullable DenseTensor weights, IntFunction<double[]> fittedRow) {
        Matrix result = Matrix.zeros(values.shape().size(0), 3);
        int cells = values.shape().size(1);
        for (int i = 0; i < result.rows(); i++) {
            double[] fitted = fittedRow.apply(i);
            Matrix observed = Matrix.zeros(cells, 2);
            int count = 0;
            for (int j = 0; j < cells; j++) {
                double value = values.getFlat((long) i * cells + j);
                if (!Double.isNaN(value) && (weights == null || weights.getFlat((long) i * cells + j) > 0)) {
                    observed.set(count, 0, value);
                    observed.set(count++, 1, value - fitted[j]);
                }
            }
            result.set(i, 0, count);
            System.arraycopy(observed.columnNorms(), 0, result.data(), 3 * i + 1, 2);
        }
        return result;
    }

    /** From ‖x‖² − 2 mᵀu + uᵀG u, so at a cost that follows the entries. */
    private Matrix ofSparse(SparseTensor sparse, Matrix unitScores) {
        double[] squares = new double[unitScores.rows()];
        double[] listed = new double[unitScores.rows()];
        for (int e = 0; e < sparse.values().length; e++) {
            listed[sparse.indices(mode)[e]]++;
            squares[sparse.indices(mode)[e]] += sparse.values()[e] * sparse.values()[e];
        }
        Matrix slope = equations.gradient(unitScores);
        slope.add(-1, equations.rightHandSide());
        return Matrix.of(IntStream.range(0, squares.length)
                .mapToObj(i -> new double[] {
                    data.tensor() instanceof IncompleteTensor ? listed[i] : cells(),
                    Math.sqrt(squares[i]),
                    Math.sqrt(Math.max(0, squares[i] + slope.rowRange(i, i + 1).dot(unitScores.rowRange(i, i + 1))))
                })
                .toArray(double[][]::new));
    }
}
