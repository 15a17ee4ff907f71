package dev.polyad.complex.internal.solver;

import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.complex.internal.model.RealForm;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The Gauss-Newton model of a sum of complex terms, from that of its real form by the chain rule. */
final class TermLinearization implements LevenbergMarquardt.Linearization {
    private final RealForm form;
    private final int order;
    private final Matrix[] unknowns;
    private final Matrix[] real;
    private final Matrix[] expansions;
    private final Matrix[] transposedExpansions;
    private final LevenbergMarquardt.Linearization ofReal;
    private final double[] gradient;

    /** Each row's block with itself, as it would be if the weights were even. The last is that of a row of the cores. */
    private final Matrix[] grams;

    /** The mean squared length of the columns that the cores are multiplied by. */
    private final double coreUnit;

    TermLinearization(TermProblem problem, Matrix[] unknowns) {
        this.unknowns = unknowns;
        form = problem.form;
        order = form.order();
        real = form.realFactors(unknowns);
        expansions = IntStream.range(0, order)
                .mapToObj(mode -> form.expansion(mode, unknowns))
                .toArray(Matrix[]::new);
        transposedExpansions = Arrays.stream(expansions).map(Matrix::transpose).toArray(Matrix[]::new);
        ofReal = problem.objective.linearize(real);
        gradient = pullBack(ofReal.gradient());
        Matrix factor = unknowns[form.coreMode()];
        coreUnit = factor.dot(factor) / ComplexMatrices.columns(factor);
        grams = new Matrix[order + 1];
        Arrays.setAll(
                grams,
                mode -> ComplexMatrices.embedded(
                        mode < order
                                ? form.gramOfStacked(mode, unknowns)
                                : form.gramOfOthers(form.coreMode(), unknowns)));
        Arrays.stream(grams)
                .forEach(gram -> gram.scale(
                        problem.meanWeight / problem.context.operator().squaredNorm()));
    }

    private double[] pushForward(double[] vector) {
        Matrix[] direction = CpObjective.unflatten(vector, unknowns);
        Matrix[] change = new Matrix[order + 1];
        Arrays.setAll(
                change,
                mode -> mode < order
                        ? Products.multiply(direction[mode], expansions[mode])
                        : Matrix.zeros(2, real[order].columns()));
        if (form.hasFreeCores()) {
            change[form.coreMode()].add(
                    1,
                    form.spread(
                            ComplexMatrices.multiply(unknowns[form.coreMode()], form.withinCores(direction[order]))));
        }
        return CpObjective.flatten(change);
    }

    private double[] pullBack(double[] vector) {
        Matrix[] ofFactors = CpObjective.unflatten(vector, real);
        Matrix[] result = new Matrix[order + 1];
        Arrays.setAll(
                result,
                mode -> mode < order
                        ? Products.multiply(ofFactors[mode], transposedExpansions[mode])
                        : form.hasFreeCores()
                                ? form.withinCores(ComplexMatrices.adjointMultiply(
                                        unknowns[form.coreMode()], form.gather(ofFactors[form.coreMode()])))
                                : Matrix.zeros(unknowns[order].rows(), unknowns[order].columns()));
        return CpObjective.flatten(result);
    }

    @Override
    public double[] gradient() {
        return gradient;
    }

    @Override
    public double[] apply(double[] vector) {
        return pullBack(ofReal.apply(pushForward(vector)));
    }

    @Override
    public double curvature() {
        return Arrays.stream(grams, 0, order)
                .mapToDouble(gram -> IntStream.range(0, gram.rows())
                        .mapToDouble(i -> gram.get(i, i))
                        .average()
                        .orElseThrow())
                .max()
                .orElseThrow();
    }

    @Override
    public UnaryOperator<double[]> preconditioner(double damping) {
        Matrix[] inverses = new Matrix[order + 1];
        for (int mode = 0; mode <= order; mode++) {
            Matrix damped = Matrix.identity(grams[mode].rows());
            damped.scale(damping);
            damped.add(mode < order ? 1 : coreUnit, grams[mode]);
            inverses[mode] = Factorizations.solve(damped, Matrix.identity(damped.rows()));
        }
        return vector -> {
            Matrix[] parts = CpObjective.unflatten(vector, unknowns);
            Arrays.setAll(parts, mode -> Products.multiply(parts[mode], inverses[mode]));
            parts[order] = form.withinCores(parts[order]);
            return CpObjective.flatten(parts);
        };
    }
}
