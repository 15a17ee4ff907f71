package org.example.train;

import dev.polyad.tensor.DenseTensor;
import dev.polyad.numerics.Factorizations;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.Matrix;
import dev.polyad.model.Model;
import java.util.Optional;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Search;
import java.util.Set;
import dev.polyad.tensor.Shape;
import dev.polyad.spi.Solver;

/** Alternating least squares, a core at a time. As the family's only solver it is also the default. */
public final class TrainAls implements Solver {
    @Override public String id() { return "als"; }

    @Override public String description() { return "Least squares for one core at a time, with gaps filled from the model."; }

    @Override public String family() { return TrainFamily.ID; }

    @Override public Set<Capability> capabilities() { return Set.of(Capability.MISSING); }

    @Override
    public Iteration start(FitContext context) { return new Sweeps(context, (Train) context.start()); }

    @Override
    public Optional<Search<?>> search(FitContext context) {
        return Optional.of(new Search<Train>() {
            @Override public Class<Train> modelType() { return Train.class; }

            @Override public Iteration iterate(FitContext own, Train start) { return new Sweeps(own, start); }
        });
    }

    private static final class Sweeps implements Iteration {
        private final FitContext context;
        private final DenseTensor data;
        private final DenseTensor filled;
        private Train train;

        Sweeps(FitContext context, Train start) {
            this.context = context;
            data = context.data().tensor().toDense();
            filled = data.map(value -> Double.isNaN(value) ? 0 : value);
            train = start;
        }

        @Override
        public double step() {
            Shape shape = data.shape();
            for (int mode = 0; mode < shape.order(); mode++) {
                Matrix left = train.left(mode);
                Matrix right = train.right(mode);
                DenseTensor core = filled.reshape(Shape.of(left.rows(), shape.size(mode), right.rows()));
                core = Products.project(core, 0, Factorizations.solve(Products.gram(left), left), context.parallel());
                core = Products.project(core, 2, Factorizations.solve(Products.gram(right), right), context.parallel());
                train = train.with(mode, core);
            }
            DenseTensor fitted = train.reconstruct();
            double squares = 0;
            for (long cell = 0; cell < shape.cells(); cell++) {
                double residual = data.getFlat(cell) - fitted.getFlat(cell);
                if (Double.isNaN(residual)) {
                    filled.setFlat(cell, fitted.getFlat(cell));
                } else {
                    squares += residual * residual;
                }
            }
            return Math.sqrt(squares / context.operator().squaredNorm());
        }

        @Override
        public Model model() { return train; }
    }
}
