package dev.polyad.complex.internal.family;

import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.complex.internal.algebra.ComplexTensors;
import dev.polyad.complex.internal.model.PhaseSteps;
import dev.polyad.complex.internal.model.Term;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import dev.polyad.numerics.ModelArrays;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RankRules;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A sum of complex rank-one terms. */
public final class ComplexCp extends SumFamily {
    /** For the service loader. */
    public ComplexCp() {
        super("cp", "CP (PARAFAC)");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.real(
                        "spacing", 0.5, "The distance between sensors in wavelengths, for directions of arrival.")
                .strictlyWithin(0, 1000));
    }

    @Override
    public List<int[]> ranks(Rank rank, Shape shape) {
        return Collections.nCopies(
                requireFew(rank.single()),
                Arrays.stream(ComplexTensors.sizes(shape)).map(size -> 1).toArray());
    }

    @Override
    public Map<String, DenseTensor> toArrays(Model model) {
        TermSum sum = (TermSum) model;
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        arrays.put(
                "weights",
                DenseTensor.wrap(
                        Shape.of(sum.terms().size(), 2),
                        sum.terms().stream()
                                .flatMapToDouble(
                                        term -> Arrays.stream(term.core().toArray()))
                                .toArray()));
        IntStream.range(0, sum.order()).forEach(mode -> arrays.put("factor_" + mode, array(sum.stacked(mode))));
        return arrays;
    }

    /** Absent weights are 1. */
    @Override
    public Model fromArrays(Map<String, DenseTensor> arrays) {
        Matrix[] factors = factors(arrays, "");
        double[] weights = arrays.containsKey("weights")
                ? ModelArrays.require(arrays, "weights").toArray()
                : IntStream.range(0, factors[0].columns())
                        .mapToDouble(i -> 1 - i % 2)
                        .toArray();
        for (int mode = 0; mode < factors.length; mode++) {
            if (factors[mode].columns() != weights.length) {
                throw new InvalidInputException("factor_" + mode + " has " + ComplexMatrices.columns(factors[mode])
                        + " columns, but the model has " + weights.length / 2 + " components");
            }
        }
        List<Term> columns = TermSum.ofColumns(factors).terms();
        return new TermSum(IntStream.range(0, columns.size())
                .mapToObj(r -> columns.get(r).times(weights[2 * r], weights[2 * r + 1]))
                .toList());
    }

    @Override
    public Model finish(Model model, FitContext context) {
        TermSum canonical = (TermSum) super.finish(model, context);
        Parameters parameters = context.familyParameters();
        if (!PhaseSteps.report(canonical, context.data().axes(), parameters.real("spacing"), context.findings())) {
            String text = "No angles are given, since in no mode does the phase of most components advance evenly.";
            if (parameters.isGiven("spacing")) {
                context.findings().warn(text);
            } else {
                context.findings().note(text);
            }
        }
        return canonical;
    }

    @Override
    public RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        return new ComplexScan(
                this,
                data.shape(),
                IntStream.rangeClosed(1, requireFew(maxRank)).mapToObj(Rank::of).toList(),
                Optional.empty());
    }
}
