package dev.polyad.grid.internal.worker;

import dev.polyad.Choice;
import dev.polyad.PluginException;
import dev.polyad.Registry;
import dev.polyad.blocks.Contraction;
import dev.polyad.blocks.OpenBlock;
import dev.polyad.grid.internal.net.LinkException;
import dev.polyad.grid.internal.protocol.Call;
import dev.polyad.grid.internal.protocol.Job;
import dev.polyad.grid.internal.protocol.RowShares;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RowUpdate;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One processor of the grid: it answers the driver's calls on its block. */
final class Processor {
    private final Registry registry;
    private final Job job;
    private final OpenBlock block;
    private final Collectives collectives;
    private final RowShares[] shares;

    /** The block's rows of the factors. Calls on the weights have factors of their own. */
    private final @Nullable Matrix[] factors;

    private final @Nullable Matrix[] weightFactors;

    /** The whole factors' Gram matrices. All processors forget one at the same call, so they agree on what to redo. */
    private final @Nullable Matrix[] grams;

    Processor(Registry registry, Job job, OpenBlock block, Collectives collectives) {
        this.registry = registry;
        this.job = job;
        this.block = block;
        this.collectives = collectives;
        int order = job.grid().tensor().order();
        shares = new RowShares[order];
        Arrays.setAll(shares, mode -> new RowShares(job.grid(), mode, job.processor()));
        factors = new Matrix[order];
        weightFactors = new Matrix[order];
        grams = new Matrix[order];
    }

    /** Does a call that came with some rows of the factors, and returns the arrays to send back. */
    List<double[]> answer(Call call, @Nullable Matrix[] changed) throws LinkException {
        Contraction contraction = call.contraction();
        @Nullable Matrix[] held = contraction.ofWeights() ? weightFactors : factors;
        Shape shape = block.operator(false).shape();
        for (int mode = 0; mode < held.length; mode++) {
            if (call.columns()[mode] != Call.UNCHANGED) {
                held[mode] = changed[mode];
                grams[mode] = null;
            }
        }
        double[] term = contraction.apply(block, held);
        if (contraction.kind() != Contraction.Kind.MTTKRP) {
            return List.of(term);
        }
        int mode = contraction.mode();
        Matrix mttkrp =
                collectives.reduceScatter(shares[mode], Matrix.wrap(shape.size(mode), contraction.rank(), term));
        Call.Update update = call.update();
        if (update == null) {
            return List.of(mttkrp.data());
        }
        Matrix rows = update(mode, mttkrp, update);
        return update.returnsMttkrp() ? List.of(rows.data(), mttkrp.data()) : List.of(rows.data());
    }

    private Matrix update(int mode, Matrix mttkrp, Call.Update update) throws LinkException {
        RowShares group = shares[mode];
        Matrix gram = gramWithout(mode, mttkrp.columns());
        Matrix rows = factor(mode).rowRange(group.start(group.own()), group.start(group.own() + 1));
        if (rows.rows() > 0) {
            RowUpdate rule =
                    update.proximal() ? RowUpdate.proximal(update.damping()) : RowUpdate.ridge(update.damping());
            solve(NormalEquations.of(gram, mttkrp).damped(rule, rows), update.constraint(), rows);
        }
        collectives.allGather(group, rows, factor(mode));
        grams[mode] = null;
        return rows;
    }

    private void solve(NormalEquations equations, String constraint, Matrix rows) {
        if (constraint.isEmpty()) {
            equations.solve(rows, Parallel.sequential());
            return;
        }
        Choice choice = Choice.parse(constraint);
        Constraint plugin = registry.require(Constraint.class, "", choice.id());
        if (!plugin.solve(equations.gram(0), equations.rightHandSide(), rows, Parameters.of(plugin, choice.values()))) {
            throw new PluginException("the constraint '" + choice.id() + "' has no solve of its own");
        }
    }

    private Matrix gramWithout(int skipped, int rank) throws LinkException {
        Matrix product = Matrix.zeros(rank, rank);
        Arrays.fill(product.data(), 1);
        for (int mode = 0; mode < grams.length; mode++) {
            if (mode != skipped) {
                Matrix gram = grams[mode];
                if (gram == null) {
                    gram = Products.gram(factor(mode));
                    collectives.allReduce(job.grid().line(mode, job.processor()), gram);
                    grams[mode] = gram;
                }
                product = Matrices.hadamard(product, gram);
            }
        }
        return product;
    }

    private Matrix factor(int mode) {
        return Objects.requireNonNull(factors[mode], "an update needs every factor");
    }
}
