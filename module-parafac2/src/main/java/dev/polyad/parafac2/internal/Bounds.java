package dev.polyad.parafac2.internal;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/** Which factors must be nonnegative. */
record Bounds(boolean scores, boolean profiles, boolean loadings) {
    static final Bounds NONE = new Bounds(false, false, false);

    private static final double SHARE_OF_MAGNITUDE = 0.1;

    /** The engine has refused every other constraint. */
    static Bounds of(FitContext context) {
        return new Bounds(
                !context.constraints(0).isEmpty(),
                !context.constraints(1).isEmpty(),
                !context.constraints(2).isEmpty());
    }

    /** The solver keeps bounds in its own way, and would ignore another. */
    static void requireNoMethod(Choice constraint) {
        if (constraint.id().equals(Constraint.NONNEGATIVE_ID)
                && !constraint.values().values().stream().allMatch(Choice.AUTO::equals)) {
            throw new InvalidInputException(
                    "parafac2 has its own method for nonnegativity, and cannot use " + constraint);
        }
    }

    /** A start within the bounds: each column takes the sign that suits it, and then loses its negative entries. */
    Terms enforce(Terms start) {
        if (equals(NONE)) {
            return start;
        }
        Terms signed = profiles ? Signs.upright(Signs.resolve(start, this)) : Signs.resolve(start, this);
        return new Terms(
                scores ? clipped(signed.scores()) : signed.scores(),
                profiles ? signed.profiles().stream().map(Bounds::clipped).toList() : signed.profiles(),
                loadings ? clipped(signed.loadings()) : signed.loadings());
    }

    /** A column with no positive entry is kept, weakly and turned over, since a zero column could never grow. */
    private static Matrix clipped(Matrix factor) {
        Matrix clipped = Columns.mapped(factor, value -> Math.max(0, value));
        double[] lengths = clipped.columnNorms();
        for (int r = 0; r < lengths.length; r++) {
            if (lengths[r] == 0) {
                clipped.setColumn(
                        r,
                        Arrays.stream(factor.column(r))
                                .map(value -> SHARE_OF_MAGNITUDE * Math.abs(value))
                                .toArray());
            }
        }
        return clipped;
    }

    /** For each entry of a vector that begins with the scores and ends with the loadings. */
    boolean[] mask(Factors sizes, int length) {
        boolean[] mask = new boolean[length];
        Arrays.fill(mask, 0, sizes.scores().data().length, scores);
        Arrays.fill(mask, length - sizes.loadings().data().length, length, loadings);
        return mask;
    }
}
