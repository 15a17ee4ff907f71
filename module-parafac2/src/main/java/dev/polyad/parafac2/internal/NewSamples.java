package dev.polyad.parafac2.internal;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import dev.polyad.model.Parafac2Model;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.numerics.RowSolver;
import dev.polyad.spi.Scoring;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Scores new samples, each with profiles of its own that have the model's cross products. */
record NewSamples(Parafac2Model model, Bounds bounds) implements Scoring {
    private static final int MOST_ROUNDS = 2000;
    private static final int SIGN_SEARCHES = 4;
    private static final double SCORE_TOLERANCE = 1e-12;

    @Override
    public int mode() {
        return 0;
    }

    @Override
    public OptionalInt varyingMode() {
        return OptionalInt.of(1);
    }

    @Override
    public Matrix scores() {
        return model.scores();
    }

    @Override
    public Model withScores(Matrix scores) {
        return Parafac2Model.of(model.weights(), scores, Terms.of(model).profiles(), model.loadings());
    }

    @Override
    public Dataset prepare(Dataset data) {
        return Preparation.prepare(data);
    }

    @Override
    public Optional<Scoring> solve(Dataset data, Findings.Builder findings) {

        Samples samples = Samples.of(data, model.rank(), false);
        Factors fitted = Terms.of(model).factors();
        List<Terms> each = IntStream.range(0, samples.count())
                .mapToObj(k -> solve(samples, k, fitted))
                .toList();
        Parafac2Model unit = samples.toModel(new Terms(
                Matrix.of(each.stream().map(own -> own.scores().data()).toArray(double[][]::new)),
                each.stream().map(own -> own.profiles().get(0)).toList(),
                model.loadings()));
        double[] toModelsWeights = Arrays.stream(Columns.reciprocals(model.weights()))
                .map(inverse -> inverse * unit.weights()[0])
                .toArray();
        if (bounds.profiles()) {
            findings.warn("The profiles of the new samples were not kept nonnegative, as those of the model were.");
        }
        String sparse = samples.layout().named(k -> samples.layout().fewestCells(k) < model.rank());
        if (!sparse.isEmpty()) {
            findings.warn("Some rows of " + sparse
                    + " have fewer observed cells than the model has components, so the scores there are uncertain.");
        }
        return Optional.of(new NewSamples(
                Parafac2Model.of(
                        model.weights(),
                        Columns.scaled(unit.scores(), toModelsWeights),
                        Terms.of(unit).profiles(),
                        model.loadings()),
                bounds));
    }

    /** Alternates between the sample's Procrustes problem and its scores, with any gaps filled from the last round. */
    private Terms solve(Samples samples, int k, Factors fitted) {
        Matrix slice = samples.slices().get(k);
        Matrix loadings = model.loadings();
        Matrix gram = Products.gram(loadings);
        double[] system = Matrices.hadamard(Products.gram(fitted.root()), gram).data();
        RowSolver solver = new RowSolver(model.rank());
        Matrix basis = Matrix.identity(model.rank());
        Matrix scores = Matrix.wrap(
                1,
                model.rank(),
                Factorizations.solve(gram, Products.multiply(slice, loadings)).columnNorms());
        Matrix filled = slice;
        Matrix profiles = fitted.root();
        for (int round = 0, searches = bounds.scores() ? 0 : SIGN_SEARCHES; round < MOST_ROUNDS; round++) {
            Matrix seen = Products.multiply(filled, loadings);
            profiles = Products.transposeMultiply(
                    Rotations.polar(
                            Products.multiply(Columns.scaled(fitted.root(), scores.data()), seen.transpose()), basis),
                    fitted.root());
            Matrix change = scores.copy();
            if (bounds.scores()) {
                solver.solveNonnegative(system, Columns.dots(profiles, seen), scores.data());
            } else {
                solver.solve(system, Columns.dots(profiles, seen), scores.data());
            }
            if (samples.weights(k) != null) {
                filled = Products.multiply(Columns.scaled(profiles, scores.data()), loadings.transpose());
                Matrix residual = slice.copy();
                residual.add(-1, filled);
                filled.add(1, samples.weighted(k, residual));
            }
            change.add(-1, scores);
            if (change.dot(change) <= SCORE_TOLERANCE * SCORE_TOLERANCE * scores.dot(scores)) {
                Optional<Factors> flipped = searches-- > 0
                        ? new SignSearch(fitted.withScores(scores)).improved(List.of(filled))
                        : Optional.empty();
                if (flipped.isEmpty()) {
                    break;
                }
                scores = flipped.get().scores();
            }
        }
        // The scores and the profiles may change sign together.
        if (!bounds.scores() && Vectors.dot(scores.data(), Columns.sums(model.scores())) < 0) {
            scores.scale(-1);
            profiles.scale(-1);
        }
        return new Terms(scores, List.of(profiles), loadings);
    }
}
