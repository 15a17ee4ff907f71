package dev.polyad.complex.internal.solver;

import dev.polyad.complex.internal.model.Doubts;
import dev.polyad.complex.internal.model.RealForm;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.Matrix;
import java.util.function.BiFunction;

/** The least-squares problem of a sum of complex terms on one start's data, taken from that of its real form. */
final class TermProblem implements LevenbergMarquardt.Problem {
    final FitContext context;
    final RealForm form;
    final CpObjective objective;
    final double meanWeight;

    /** The unknowns of the start, which also give the sizes of any others. */
    final Matrix[] start;

    TermProblem(FitContext context, TermSum model) {
        this.context = context;
        form = new RealForm(model.ranks());
        objective = new CpObjective(context.operator(), context.parallel());
        meanWeight = Doubts.meanWeight(context.operator());
        start = form.unknownsOf(model);
    }

    /** Solves for each factor in turn, in place, with some damping added to each problem. Returns the relative error. */
    double sweep(Matrix[] unknowns, BiFunction<NormalEquations, Matrix, NormalEquations> damping) {
        Matrix[] real = form.realFactors(unknowns);
        for (int mode = 0; ; mode++) {
            Matrix expansion = form.expansion(mode, unknowns);
            NormalEquations equations = objective.normalEquations(mode, real);
            damping.apply(equations.tiedBy(expansion), unknowns[mode]).solve(unknowns[mode], context.parallel());
            real[mode] = Products.multiply(unknowns[mode], expansion);
            if (mode == form.order() - 1) {
                return Math.sqrt(objective.cost(real, mode, equations));
            }
        }
    }

    Matrix[] balanced(Matrix[] unknowns) {
        TermSum model = form.modelOf(unknowns);
        // A factor of a block term can grow nearly singular against its core.
        return form.unknownsOf(model.map(term -> term.core().shape().cells() == 2 ? term : term.orthonormal()));
    }

    @Override
    public double cost(double[] x) {
        return objective.cost(form.realFactors(CpObjective.unflatten(x, start)));
    }

    @Override
    public LevenbergMarquardt.Linearization linearize(double[] x) {
        return new TermLinearization(this, CpObjective.unflatten(x, start));
    }

    @Override
    public void rebalance(double[] x) {
        System.arraycopy(CpObjective.flatten(balanced(CpObjective.unflatten(x, start))), 0, x, 0, x.length);
    }
}
