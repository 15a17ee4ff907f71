package dev.polyad.core.internal.constraint;

import dev.polyad.InvalidInputException;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Keeps the columns at right angles, with free lengths. */
public final class Orthogonal implements Constraint {
    private static final int ROUNDS = 5;

    @Override
    public String id() {
        return "orthogonal";
    }

    @Override
    public String description() {
        return "Columns at right angles to each other.";
    }

    @Override
    public void prox(Matrix factor, double step, Parameters parameters) {
        solve(Matrix.identity(factor.columns()), factor.copy(), factor, parameters);
    }

    /** For orthogonal columns only the Gram matrix's diagonal counts. Procrustes rotations alternate with the lengths. */
    @Override
    public boolean solve(Matrix gram, Matrix mttkrp, Matrix factor, Parameters parameters) {
        double[] lengths = factor.columnNorms();
        for (int round = 0; round < ROUNDS; round++) {
            Matrix target = mttkrp.copy();
            target.scaleColumns(lengths);
            Factorizations.Spectrum svd = Factorizations.svd(target);
            factor.assign(Products.multiply(svd.left(), svd.right().transpose()));
            Matrix overlap = Products.transposeMultiply(factor, mttkrp);
            Arrays.setAll(lengths, r -> gram.get(r, r) > 0 ? overlap.get(r, r) / gram.get(r, r) : 0);
            factor.scaleColumns(lengths);
            Arrays.setAll(lengths, r -> Math.abs(lengths[r]));
        }
        return true;
    }

    @Override
    public Set<Trait> traits(Parameters parameters) {
        return Set.of(Trait.NON_CONVEX);
    }

    @Override
    public void check(int rows, int columns, Parameters parameters, List<Configured<Constraint>> others) {
        if (columns > rows) {
            throw new InvalidInputException(
                    "'orthogonal' needs a rank of at most the mode's size, " + rows + ", not " + columns);
        }
        Columns.refuse(
                this,
                others,
                other -> !Columns.has(other, Trait.PENALTY) && !Columns.has(other, Trait.FROZEN),
                "a projection on either undoes the other");
    }
}
