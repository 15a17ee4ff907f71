package dev.polyad.hooi.internal.solver;

import dev.polyad.hooi.internal.model.Nonnegativity;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Search;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.IncompleteTensor;
import java.util.Optional;
import java.util.Set;

/** HOOI, from the best of several starts as far as they cost little; or the search for a nonnegative model. */
public final class Auto implements Solver {
    @Override
    public String id() {
        return "auto";
    }

    @Override
    public String description() {
        return "HOOI, from the best of a truncated HOSVD and as many random starts as are needed and cost little."
                + " For a nonnegative model, Gauss-Newton steps from rotations of that fit.";
    }

    @Override
    public String family() {
        return "tucker";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.WEIGHTS, Capability.NONNEGATIVE);
    }

    @Override
    public Iteration start(FitContext context) {
        if (context.data().tensor() instanceof IncompleteTensor) {
            return new ListedSearch().alone(context);
        }
        return isConstrained(context) ? NonnegativeSearch.alone(context) : Hooi.iterate(context);
    }

    /** Where a target error is to choose the ranks, there is only one way to start. */
    @Override
    public Optional<Search<?>> search(FitContext context) {
        Search<?> search = isConstrained(context)
                ? new NonnegativeSearch()
                : context.data().tensor() instanceof IncompleteTensor ? new ListedSearch() : new TuckerSearch();
        return context.request().rank().isSpecified() ? Optional.of(search) : Optional.empty();
    }

    private static boolean isConstrained(FitContext context) {
        if (context.request().constraints().isEmpty()) {
            return false;
        }
        Nonnegativity.check(context);
        return true;
    }
}
