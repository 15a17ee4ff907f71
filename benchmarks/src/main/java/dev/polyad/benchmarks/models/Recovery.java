package dev.polyad.benchmarks.models;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.benchmarks.Figures;
import dev.polyad.data.Dataset;
import dev.polyad.model.ComplexModel;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Fits 20 planted problems of each kind with defaults. The property {@code seed} chooses other draws. */
final class Recovery {
    private static final int DRAWS = 20;
    private static final double EXACT = 1e-8;

    private Recovery() {}

    private record Draw(FitResult<?> fit, boolean recovered) {}

    private interface Kind {
        Draw run(Polyad polyad, Planted planted);
    }

    static void print(Polyad polyad) {
        Map<String, Kind> kinds = new LinkedHashMap<>();
        kinds.put("Complex CP, 20x18x16, rank 5", complex("cp", "5", 0, 20, 18, 16));
        kinds.put("The same with 50% gaps", complex("cp", "5", 0.5, 20, 18, 16));
        kinds.put("Complex CP, 6x6x6, rank 8", complex("cp", "8", 0, 6, 6, 6));
        kinds.put("Complex Tucker, 20x18x16, rank 4,3,5", complex("tucker", "4,3,5", 0, 20, 18, 16));
        kinds.put("The same with 50% gaps ", complex("tucker", "4,3,5", 0.5, 20, 18, 16));
        kinds.put("Complex block terms, 12x11x10, 2x2x1,3x3x1", complex("btd", "2x2x1,3x3x1", 0, 12, 11, 10));
        kinds.put("The same with 2x2x2,3x2x2 and 30% gaps", complex("btd", "2x2x2,3x2x2", 0.3, 12, 11, 10));
        kinds.put(
                "Poisson, 20x15x12, rank 8, Dirichlet(0.1), 2,000 counts",
                (p, planted) -> poisson(p, planted, planted.dirichletCp(8, 0.1, 2000, 20, 15, 12)));
        kinds.put(
                "The same with 100,000 counts",
                (p, planted) -> poisson(p, planted, planted.dirichletCp(8, 0.1, 1e5, 20, 15, 12)));
        kinds.put(
                "Poisson, 300x200x100, rank 6, Dirichlet(0.3), 20,000 counts",
                (p, planted) -> poisson(p, planted, planted.dirichletCp(6, 0.3, 2e4, 300, 200, 100)));
        kinds.put("Bernoulli, 30x25x20, rank 3", Recovery::bernoulli);
        kinds.put("Huber, 30x25x20, rank 4, 10% outliers", Recovery::huber);
        kinds.put(
                "Completion, 0.2% of 300x300x200, rank 3, normal factors",
                (p, planted) -> completion(p, planted, planted.cp(3, 300, 300, 200)));
        kinds.put(
                "The same with uniform factors",
                (p, planted) -> completion(p, planted, planted.nonnegativeCp(3, 300, 300, 200)));
        System.out.println(
                Figures.header("Problem", "Recovered of " + DRAWS, "Missed without a warning", "Median time (s)"));
        kinds.forEach((name, kind) -> {
            List<Draw> draws = IntStream.range(0, DRAWS)
                    .mapToObj(draw -> kind.run(polyad, Planted.seed(Integer.getInteger("seed", 1000) + draw)))
                    .toList();
            System.out.println(Figures.row(
                    "%s | %d | %d | %.2f",
                    name.strip(),
                    draws.stream().filter(Draw::recovered).count(),
                    draws.stream()
                            .filter(draw -> !draw.recovered
                                    && draw.fit.findings().warnings().isEmpty())
                            .count(),
                    Figures.median(draws.stream()
                            .mapToDouble(draw -> draw.fit.seconds())
                            .toArray())));
        });
    }

    static int[][] cores(String family, Rank rank) {
        return switch (family) {
            case "cp" -> Collections.nCopies(rank.single(), new int[] {1, 1, 1}).toArray(int[][]::new);
            case "tucker" -> new int[][] {rank.perMode()};
            default -> rank.terms();
        };
    }

    private static Kind complex(String family, String rank, double missing, int... sizes) {
        return (polyad, planted) -> {
            ComplexTensor truth = planted.complexTerms(cores(family, Rank.parse(rank)), sizes);
            ComplexTensor data = ComplexTensor.of(
                    planted.withMissing(truth.map((real, imaginary) -> real), missing),
                    truth.map((real, imaginary) -> imaginary));
            FitResult<ComplexModel> fit =
                    polyad.fit(Dataset.of(data), FitRequest.of(family, Rank.parse(rank), ComplexModel.class));
            return new Draw(
                    fit, Reference.relativeError(truth.parts(), fit.model().parts()) < EXACT);
        };
    }

    private static Draw poisson(Polyad polyad, Planted planted, CpModel truth) {
        SparseTensor counts = planted.counts(truth);
        FitResult<CpModel> fit =
                polyad.fit(Dataset.of(counts), Cp.rank(truth.rank()).loss("poisson"));
        return new Draw(fit, poissonLoss(counts, fit.model()) < poissonLoss(counts, truth));
    }

    private static double poissonLoss(SparseTensor counts, CpModel model) {
        double total = IntStream.range(0, model.rank())
                .mapToDouble(r -> model.factors().stream()
                        .mapToDouble(factor -> Arrays.stream(factor.column(r)).sum())
                        .reduce(model.weights()[r], (a, b) -> a * b))
                .sum();
        return total
                - IntStream.range(0, counts.values().length)
                        .mapToDouble(entry -> counts.values()[entry] * Math.log(model.valueAt(counts.index(entry))))
                        .sum();
    }

    private static Draw bernoulli(Polyad polyad, Planted planted) {
        CpModel truth = planted.cp(3, 30, 25, 20);
        DenseTensor data = truth.reconstruct()
                .map(logOdds -> planted.uniform(1, 1).get(0, 0) < 1 / (1 + Math.exp(-logOdds)) ? 1 : 0);
        ToDoubleFunction<CpModel> loss =
                model -> Arrays.stream(model.reconstruct().toArray())
                                .map(m -> Math.log1p(Math.exp(m)))
                                .sum()
                        - Tensors.inner(data, model.reconstruct());
        FitResult<CpModel> fit = polyad.fit(Dataset.of(data), Cp.rank(3).loss("bernoulli"));
        return new Draw(fit, loss.applyAsDouble(fit.model()) < loss.applyAsDouble(truth));
    }

    private static Draw huber(Polyad polyad, Planted planted) {
        DenseTensor truth = planted.cp(4, 30, 25, 20).reconstruct();
        DenseTensor data = truth.map(x -> planted.uniform(1, 1).get(0, 0) < 0.1
                ? x + 30 * planted.normal(1, 1).get(0, 0)
                : x);
        FitResult<CpModel> fit = polyad.fit(Dataset.of(data), Cp.rank(4).loss("huber"));
        return new Draw(fit, Reference.relativeError(truth, fit.model()) < EXACT);
    }

    private static Draw completion(Polyad polyad, Planted planted, CpModel truth) {
        FitResult<CpModel> fit = polyad.fit(
                Dataset.of(planted.observed(truth, (int) (0.002 * truth.shape().cells()))), Cp.rank(truth.rank()));
        return new Draw(fit, errorElsewhere(truth, fit.model()) < EXACT);
    }

    /** The relative error at cells of its own choice. */
    static double errorElsewhere(Model truth, Model model) {
        SparseTensor cells = Planted.seed(-1).observed(truth, 20_000).observed();
        double[] norms = Matrix.of(IntStream.range(0, cells.values().length)
                        .mapToObj(entry -> new double[] {
                            cells.values()[entry] - model.valueAt(cells.index(entry)), cells.values()[entry]
                        })
                        .toArray(double[][]::new))
                .columnNorms();
        return norms[0] / norms[1];
    }
}
