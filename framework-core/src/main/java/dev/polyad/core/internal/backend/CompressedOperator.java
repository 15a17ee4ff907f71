package dev.polyad.core.internal.backend;

import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.weights.WeightOperator;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The operator of {@link CompressedBackend}. */
final class CompressedOperator implements TensorOperator {
    private final Shape shape;
    private final Bases bases;
    private final TensorOperator core;
    private final Parallel parallel;
    private final @Nullable TensorOperator weights;

    CompressedOperator(CompressedTensor tensor, Parallel parallel) {
        this.parallel = parallel;
        shape = tensor.shape();
        bases = tensor.bases();
        core = LocalBackend.open(tensor.core(), Kernels.best(), parallel);
        weights = core.weights().map(this::expanded).orElse(null);
    }

    /** The core's weights, which do not change along a compressed mode, at the full size. */
    private TensorOperator expanded(TensorOperator ofCore) {
        int first = Collections.min(bases.byMode().keySet());
        Matrix[] repeats = new Matrix[shape.order()];
        for (int mode : bases.byMode().keySet()) {
            repeats[mode] = Matrix.zeros(core.shape().size(mode), mode == first ? 1 : shape.size(mode));
            Arrays.fill(repeats[mode].data(), 0, repeats[mode].columns(), 1);
        }
        return WeightOperator.repeating(ofCore.project(repeats), first, shape.size(first), Kernels.best(), parallel);
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public double squaredNorm() {
        return core.squaredNorm();
    }

    @Override
    public Optional<TensorOperator> weights() {
        return Optional.ofNullable(weights);
    }

    @Override
    public void mttkrp(int mode, Matrix[] factors, Matrix result) {
        Matrix small = Matrix.zeros(core.shape().size(mode), result.columns());
        Matrix[] inside = new Matrix[factors.length];
        Arrays.setAll(inside, other -> other == mode ? small : bases.reduce(other, factors[other]));
        core.mttkrp(mode, inside, small);
        result.assign(bases.expand(mode, small));
    }

    /** The residual within the core, plus the part of the model that lies outside its bases, mode by mode. */
    @Override
    public double squaredResidual(Matrix[] factors) {
        Matrix[] inside = new Matrix[factors.length];
        Arrays.setAll(inside, mode -> bases.reduce(mode, factors[mode]));
        double sum = core.squaredResidual(inside);
        CpObjective objective = new CpObjective(this, parallel);
        Matrix[] part = factors.clone();
        for (int mode : bases.byMode().keySet()) {
            Matrix within = bases.expand(mode, inside[mode]);
            part[mode] = factors[mode].copy();
            part[mode].add(-1, within);
            NormalEquations problem = objective.normalEquations(mode, part);
            problem.rightHandSide().scale(0);
            sum += Math.max(0, part[mode].dot(problem.gradient(part[mode])));
            part[mode] = within;
        }
        return sum;
    }

    @Override
    public DenseTensor project(@Nullable Matrix[] factors) {
        @Nullable Matrix[] ofCore = factors.clone();
        bases.byMode().forEach((mode, basis) -> {
            Matrix factor = factors[mode];
            ofCore[mode] = factor == null ? basis.transpose() : bases.reduce(mode, factor);
        });
        return core.project(ofCore);
    }

    @Override
    public double work(int columns) {
        return core.work(columns);
    }

    @Override
    public String kernel() {
        return core.kernel();
    }
}
