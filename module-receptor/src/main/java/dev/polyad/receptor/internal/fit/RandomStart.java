package dev.polyad.receptor.internal.fit;

import dev.polyad.model.Model;
import dev.polyad.model.ReceptorModel;
import dev.polyad.numerics.Assignment;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Starts each source from the composition of a sample drawn at random. */
public final class RandomStart implements Initializer {
    /** The share of a species' mean that is added at random, so that no two sources start alike. */
    private static final double JITTER = 0.05;

    private static final int ROUGH_STEPS = 25;

    @Override
    public String id() {
        return DEFAULT_ID;
    }

    @Override
    public String description() {
        return "Profiles drawn from the samples, and matched to the sources that the settings describe.";
    }

    @Override
    public String family() {
        return "receptor";
    }

    @Override
    public Model create(FitContext context, Parameters parameters) {
        return draw(Problem.of(context), context.seed()).toModel(Layout.of(context.data()));
    }

    /** The model with a last source that contributes nothing yet. */
    public static Model withOneMore(FitContext context, ReceptorModel lower) {
        Factors start = draw(Problem.of(context).plain(), context.seed());
        Factors known = Factors.of(lower);
        Arrays.fill(start.contributions().data(), 0);
        for (int r = 0; r < known.rank(); r++) {
            start.profiles().setColumn(r, known.profiles().column(r));
            start.contributions().setColumn(r, known.contributions().column(r));
        }
        return start.toModel(Layout.of(context.data()));
    }

    static Factors draw(Problem problem, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Matrix values = problem.values();
        int rank = problem.controls().profiles().columns();
        int[] samples = random.ints(rank, 0, values.rows()).toArray();
        Factors start = new Factors(Matrix.zeros(values.columns(), rank), Matrix.zeros(values.rows(), rank));
        for (int channel = 0; channel < values.columns(); channel++) {
            double mean = 0;
            for (double value : values.column(channel)) {
                mean += Math.abs(value) / values.rows();
            }
            for (int r = 0; r < rank; r++) {
                double sampled = Math.max(0, values.get(samples[r], channel));
                start.profiles().set(channel, r, sampled + JITTER * mean * random.nextDouble());
            }
        }
        if (!problem.robust() && problem.controls().heldEntries() == 0) {
            return start;
        }
        // Neither an outlier nor a described source can be recognised before there is a rough fit.
        Alternation rough = new Alternation(problem.plain(), start, true);
        for (int step = 0; step < ROUGH_STEPS; step++) {
            rough.step();
        }
        return matchedToControls(problem, rough.factors());
    }

    /** Gives each place to the source of which the place's controls would change the smallest share. */
    private static Factors matchedToControls(Problem problem, Factors factors) {
        int rank = factors.rank();
        Matrix scores = Matrix.zeros(rank, rank);
        int[] copies = new int[rank];
        for (int source = 0; source < rank; source++) {
            Arrays.fill(copies, source);
            Factors free = factors.select(copies);
            Factors held = problem.controls().imposedOn(free);
            for (int place = 0; place < rank; place++) {
                Matrix term = free.select(place).fitted();
                double size = Matrices.hadamard(term, problem.weights()).dot(term);
                term.add(-1, held.select(place).fitted());
                double change = Matrices.hadamard(term, problem.weights()).dot(term);
                scores.set(place, source, size > 0 ? -change / (size + change) : -1);
            }
        }
        return factors.select(Assignment.maximize(scores));
    }
}
