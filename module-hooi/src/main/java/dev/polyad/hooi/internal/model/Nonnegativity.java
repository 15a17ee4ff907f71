package dev.polyad.hooi.internal.model;

import dev.polyad.InvalidInputException;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.FitContext;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads from a fit's constraints whether its model is to be nonnegative. */
public final class Nonnegativity {
    private Nonnegativity() {}

    /** Whether every mode is nonnegative, and has no other constraint. */
    public static boolean isAsked(FitContext context) {
        return IntStream.range(0, context.data().shape().order()).allMatch(mode -> isOnly(context.constraints(mode)));
    }

    private static boolean isOnly(List<Configured<Constraint>> constraints) {
        return !constraints.isEmpty()
                && constraints.stream()
                        .allMatch(
                                one -> one.plugin().traits(one.parameters()).contains(Constraint.Trait.NONNEGATIVITY));
    }

    /** Refuses the nonnegative fits that the solver {@code auto} cannot make. */
    public static void check(FitContext context) {
        if (!context.request().rank().isSpecified() && context.request().start().isEmpty()) {
            throw new InvalidInputException("a nonnegative Tucker model needs a rank: a target error alone chooses"
                    + " one only without constraints");
        }
        for (int mode = 0; mode < context.data().shape().order(); mode++) {
            if (!isOnly(context.constraints(mode))) {
                throw new InvalidInputException("a Tucker model is nonnegative in all modes and its core, or in none,"
                        + " and mode " + mode + " lacks the constraint 'nonnegative'");
            }
            for (Configured<Constraint> constraint : context.constraints(mode)) {
                if (!constraint
                        .parameters()
                        .values()
                        .equals(Configured.of(constraint.plugin(), Map.of())
                                .parameters()
                                .values())) {
                    throw new InvalidInputException("a Tucker model takes no options for the constraint '"
                            + constraint.plugin().id() + "', as in '" + constraint + "'");
                }
            }
        }
    }
}
