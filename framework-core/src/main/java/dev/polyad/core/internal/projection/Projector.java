package dev.polyad.core.internal.projection;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.ProjectionRequest;
import dev.polyad.Registry;
import dev.polyad.core.internal.backend.LocalBackend;
import dev.polyad.core.internal.weights.Uncertainties;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.engine.Projection;
import dev.polyad.model.Model;
import dev.polyad.numerics.FactorUpdate;
import dev.polyad.numerics.ModeUpdates;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Scoring;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Scores new samples on a model, each by itself. */
public final class Projector {
    private static final int MOST_ROUNDS = 500;
    private static final double SCORE_TOLERANCE = 1e-11;

    private final Registry registry;
    private final ModelFile file;
    private final ProjectionRequest request;
    private final Parallel parallel;
    private final Scoring scoring;
    private final AxisMatch axes;

    /** For a model with one axis for each mode in its file. */
    public Projector(
            Registry registry,
            ModelFamily family,
            ModelFile file,
            Model model,
            ProjectionRequest request,
            Parallel parallel) {
        this.registry = registry;
        this.file = file;
        this.request = request;
        this.parallel = parallel;
        OptionalInt mode = request.mode().isPresent() ? request.mode() : file.scoredMode();
        mode.ifPresent(model.shape()::size);
        Map<String, String> values = Choice.parse(file.provenance().getOrDefault("family", family.id()))
                .values();
        scoring = family.scoring(file, model, mode, Parameters.of(family, values));
        axes = new AxisMatch(file.axes(), model.shape(), scoring.mode(), scoring.varyingMode());
    }

    /** The model of the samples. */
    public Projection score(Dataset given) {
        if (!given.adjustments().isEmpty()) {
            throw new InvalidInputException("new samples get the model's own centring and scaling, and must have none");
        }
        if (given.tensor() instanceof DenseTensor) {
            LocalBackend.refuseInfinity(given);
        }
        Dataset prepared = Uncertainties.asWeights(scoring.prepare(axes.withSampleMode(given)));
        Dataset data = axes.align(prepared, request.interpolates()).adjustedLike(file.adjustments(), scoring.mode());

        Findings.Builder findings = Findings.builder().addAll(data.findings());
        Optional<Scoring> own = scoring.solve(data, findings);
        if (own.isPresent()) {
            return ofOwnSolution(own.get(), data, findings);
        }
        Optional<SampleLoss> loss = SampleLoss.of(registry, file);
        SampleProblem problem = new SampleProblem(registry, scoring, data, loss.flatMap(SampleLoss::link), parallel);
        SampleChecks checks = new SampleChecks(
                file,
                data,
                scoring.mode(),
                problem.normOf(scoring.scores()),
                problem.cells() * scoring.scores().rows(),
                findings);
        List<Configured<Constraint>> constraints =
                SampleConstraints.of(registry, file, scoring.mode(), scoring.scores(), findings);
        Matrix scores = solve(problem, constraints, checks.normOfFittedData());

        if (loss.isPresent()) {
            scores = problem.underLoss(loss.get(), scores, !constraints.isEmpty(), parallel, findings);
        }
        scores = scoring.refine(data, scores, findings);
        if (!Arrays.stream(scores.data()).allMatch(Double::isFinite)) {
            throw new InvalidInputException(
                    "the scores overflow: the new data are far larger than the model's; check their units");
        }
        double error = checks.report(scores, problem.residuals(scores), problem::isOpen);
        return new Projection(scoring.withScores(scores), data, scoring.mode(), error, findings.build());
    }

    private Projection ofOwnSolution(Scoring solved, Dataset data, Findings.Builder findings) {
        DenseTensor fitted = scoring.withScores(scoring.scores()).reconstruct();
        Model model = solved.withScores(solved.scores());
        double error = new SampleChecks(
                        file,
                        data,
                        scoring.mode(),
                        Tensors.norm(fitted),
                        (double) fitted.shape().cells(),
                        findings)
                .report(solved.scores(), SampleProblem.residuals(data, model, scoring.mode()), sample -> false);
        return new Projection(model, data, scoring.mode(), error, findings.build());
    }

    private Matrix solve(SampleProblem problem, List<Configured<Constraint>> constraints, double norm) {
        int rank = problem.lengths.length;
        // In units of the fitted data's norm, so that nothing overflows.
        Matrix lengths = Matrix.wrap(
                1,
                rank,
                Arrays.stream(problem.lengths).map(length -> length / norm).toArray());
        Matrix sides = Matrix.of(problem.equations.rightHandSide().asTensor().map(value -> value / norm));
        Matrix scores = Matrix.zeros(sides.rows(), rank);
        parallel.forEach(scores.rows(), i -> {
            NormalEquations own = NormalEquations.of(problem.equations.gram(i), sides.rowRange(i, i + 1))
                    .rescaled(lengths.data(), 1);
            ModeUpdates updates = new ModeUpdates(
                    List.of(
                            FactorUpdate.of(constraints, scoring.mode(), 1, rank),
                            FactorUpdate.of(List.of(), 0, 1, rank)),
                    rank,
                    1,
                    Parallel.sequential());
            Matrix row = Matrix.zeros(1, rank);
            for (int round = 0; round < MOST_ROUNDS; round++) {
                Matrix change = row.copy();
                updates.solve(0, own, new Matrix[] {row, lengths}, row);
                change.add(-1, row);
                if (change.dot(change) <= SCORE_TOLERANCE * SCORE_TOLERANCE * row.dot(row)) {
                    break;
                }
            }
            System.arraycopy(row.data(), 0, scores.data(), i * rank, rank);
        });
        return scores;
    }
}
