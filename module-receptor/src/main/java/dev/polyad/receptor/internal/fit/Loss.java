package dev.polyad.receptor.internal.fit;

import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;

/** What a cell adds to the cost, as a function of its squared scaled residual r². */
public enum Loss {
    /** r², which adds up to Q(true). */
    SQUARES,
    /** min(r², 4|r|), which adds up to Q(robust). */
    ROBUST,
    /** Huber's (1964), which is what EPA PMF's reweighting minimises, though it reports Q(robust). */
    HUBER;

    /** The scaled residual beyond which a cell is an outlier. */
    private static final double OUTLIER_RESIDUAL = 4;

    /** The one that the family's parameters ask for. */
    public static Loss of(Parameters family) {
        return family.flag("epa") ? HUBER : family.flag("robust") ? ROBUST : SQUARES;
    }

    /** Whether a cell counts for less than its square. */
    public boolean discounts(double square) {
        return square > OUTLIER_RESIDUAL * OUTLIER_RESIDUAL && this != SQUARES;
    }

    /** One cell's cost. */
    public double cost(double square) {
        if (!discounts(square)) {
            return square;
        }
        return this == ROBUST
                ? OUTLIER_RESIDUAL * Math.sqrt(square)
                : OUTLIER_RESIDUAL * (2 * Math.sqrt(square) - OUTLIER_RESIDUAL);
    }

    /** The slope of the cost. The cost is concave in r², so squares with these weights bound it from above. */
    public double weight(double square) {
        return discounts(square) ? (this == ROBUST ? OUTLIER_RESIDUAL / 2 : OUTLIER_RESIDUAL) / Math.sqrt(square) : 1;
    }

    /** The cost of all cells. */
    public double total(Matrix scaledResiduals) {
        double sum = 0;
        for (double r : scaledResiduals.data()) {
            sum += cost(r * r);
        }
        return sum;
    }
}
