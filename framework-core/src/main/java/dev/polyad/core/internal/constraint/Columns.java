package dev.polyad.core.internal.constraint;

import dev.polyad.InvalidInputException;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** What the constraints that work line by line have in common. */
final class Columns {
    private Columns() {}

    /** Lets a function change each column in place. */
    static void each(Matrix factor, Consumer<double[]> change) {
        for (int r = 0; r < factor.columns(); r++) {
            double[] column = factor.column(r);
            change.accept(column);
            factor.setColumn(r, column);
        }
    }

    /** Refuses the first of the other constraints that clashes with this one. */
    static void refuse(
            Constraint self,
            List<Configured<Constraint>> others,
            Predicate<Configured<Constraint>> clashes,
            String reason) {
        others.stream().filter(clashes).findFirst().ifPresent(other -> {
            throw new InvalidInputException("the constraints '" + self.id() + "' and '"
                    + other.plugin().id() + "' cannot hold together: " + reason);
        });
    }

    static boolean has(Configured<Constraint> constraint, Constraint.Trait trait) {
        return constraint.plugin().traits(constraint.parameters()).contains(trait);
    }
}
