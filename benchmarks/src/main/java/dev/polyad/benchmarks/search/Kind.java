package dev.polyad.benchmarks.search;

import dev.polyad.FitRequest;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A kind of problem, which draws its data and the seed of its fit from one number. */
record Kind(String name, BiFunction<Polyad, Long, Trial> draw) {
    /** Data that are made from a planted model, and a request to fit them by. */
    static <M extends Model> Kind planted(
            String name,
            Function<Planted, M> truth,
            BiFunction<Planted, DenseTensor, Dataset> spoil,
            FitRequest<?> request) {
        return new Kind(name, (polyad, seed) -> {
            Planted random = Planted.seed(seed);
            M model = truth.apply(random);
            return Trial.against(polyad, model, spoil.apply(random, model.reconstruct()), request.seed(seed));
        });
    }

    /** Data that a model of the request's rank fits exactly. */
    static Kind exact(String name, Function<Planted, DenseTensor> tensor, FitRequest<?> request) {
        return new Kind(
                name,
                (polyad, seed) ->
                        Trial.of(polyad.fit(Dataset.of(tensor.apply(Planted.seed(seed))), request.seed(seed)), 0));
    }

    /** Adds noise, as a share of the norm, and takes cells away at random. */
    static BiFunction<Planted, DenseTensor, Dataset> spoilt(double noise, double missing) {
        return (random, clean) -> Dataset.of(random.withMissing(random.noisy(clean, noise), missing));
    }

    /** A CP model with normal factors whose columns have length 1, and weights that fall evenly in the logarithm. */
    static CpModel unitNormal(Planted random, int rank, double lastWeight, int... sizes) {
        double[] weights = IntStream.range(0, rank)
                .mapToDouble(r -> Math.pow(lastWeight, r / (rank - 1.0)))
                .toArray();
        return CpModel.of(weights, random.cp(rank, sizes).normalized().factors().toArray(Matrix[]::new));
    }

    /** A copy in which the cells that pass a test are missing. */
    static DenseTensor without(DenseTensor tensor, Predicate<int[]> missing) {
        DenseTensor copy = tensor.copy();
        for (long cell = 0; cell < copy.shape().cells(); cell++) {
            if (missing.test(copy.shape().index(cell))) {
                copy.setFlat(cell, Double.NaN);
            }
        }
        return copy;
    }
}
