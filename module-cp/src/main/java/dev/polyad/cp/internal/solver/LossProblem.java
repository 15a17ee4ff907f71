package dev.polyad.cp.internal.solver;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpLoss;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Loss;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A fit under a loss other than the squared error: what its starts share. */
public final class LossProblem {
    /** The metric of a likelihood that is twice its distance from that of a perfect model. */
    public static final String DEVIANCE = "deviance";

    /** The metric that counts the observed cells that are not zero. */
    public static final String NONZEROS = "nonzeroCells";
    /** Before multiplicative steps, each entry is raised by this share of its column's mean, since one that is zero would stay so. */
    private static final double ADDED_SHARE_OF_MEAN = 1e-3;

    /** Under a link, a term with a value beyond this is warned of; beyond {@code LARGEST_VALUE} it ends its start. */
    private static final double LARGEST_VALUE_UNWARNED = 1e3;

    private static final double LARGEST_VALUE = 1e8;

    private final Loss plugin;
    private final CpLoss loss;
    private final boolean[] nonnegative;
    private final CpLoss.Value ofConstant;

    /** Refuses what cannot be combined with the context's loss. */
    public LossProblem(FitContext context) {
        Configured<Loss> chosen = context.loss().orElseThrow();
        plugin = chosen.plugin();
        Shape shape = context.data().shape();
        if (context.stepSize().isPresent() || !context.request().backend().isAuto()) {
            throw refusal("takes no "
                    + (context.stepSize().isPresent() ? "step size" : "backend, since it visits the cells itself"));
        } else if (context.scale() != 1) {
            throw refusal("takes no values this large or small; give them in other units");
        }
        nonnegative = new boolean[shape.order()];
        for (int mode = 0; mode < nonnegative.length; mode++) {
            for (Configured<Constraint> constraint : context.constraints(mode)) {
                if (!constraint.plugin().id().equals(Constraint.NONNEGATIVE_ID)
                        || !constraint
                                .parameters()
                                .values()
                                .equals(Parameters.of(constraint.plugin(), Map.of())
                                        .values())) {
                    throw refusal("takes no constraint but plain nonnegativity, and so not " + constraint);
                }
            }
            nonnegative[mode] = has(Loss.Trait.NONNEGATIVE_MODEL)
                    || !context.constraints(mode).isEmpty();
        }
        loss = new CpLoss(context.data(), chosen);
        Matrix[] constant = Arrays.stream(shape.sizes())
                .mapToObj(size -> Matrix.zeros(size, 1))
                .toArray(Matrix[]::new);
        Arrays.stream(constant).forEach(column -> Arrays.fill(column.data(), 1));
        constant[0].scale(has(Loss.Trait.NONNEGATIVE_MODEL) ? loss.meanOfData() : 0);
        ofConstant = loss.value(constant, context.parallel());
        double leastMean = ofConstant.function().mean(0);
        if (has(Loss.Trait.LINKED)
                && IntStream.range(0, nonnegative.length).allMatch(mode -> nonnegative[mode])
                && loss.meanOfData() < leastMean) {
            throw refusal(String.format(
                    Locale.ROOT,
                    "gives no nonnegative model a mean below %.3g, but that of the data is %.3g; leave out the constraint, or choose a loss whose model is nonnegative: %s",
                    leastMean,
                    loss.meanOfData(),
                    context.registry().all(Loss.class).stream()
                            .filter(other -> other.traits().contains(Loss.Trait.NONNEGATIVE_MODEL))
                            .map(Loss::id)
                            .collect(Collectors.joining(", "))));
        }
    }

    private InvalidInputException refusal(String reason) {
        return new InvalidInputException("the loss '" + plugin.id() + "' " + reason);
    }

    /** The loss on the data. */
    public CpLoss loss() {
        return loss;
    }

    /** Whether the loss has a trait. */
    public boolean has(Loss.Trait trait) {
        return plugin.traits().contains(trait);
    }

    /** The loss at a constant model: the data's mean where the model is nonnegative, and else zero. */
    public CpLoss.Value ofConstant() {
        return ofConstant;
    }

    /** The objective over that of a constant model, unless that fits exactly. */
    public double relative(CpLoss.Value value) {
        double unit = ofConstant.objective();
        return value.objective()
                / (unit > ErrorLevels.ROUNDING * Math.abs(loss.meanOfData()) || !has(Loss.Trait.NONNEGATIVE_MODEL)
                        ? unit
                        : loss.meanOfData());
    }

    /** How many times a relative objective holds what one parameter gains by fitting noise. Under a likelihood that gain is about 1. */
    public double unitsOfNoise(double relative) {
        double cells = loss.totalWeight() / 2;
        return has(Loss.Trait.LIKELIHOOD)
                ? Math.min(cells, relative * ofConstant.meanExcess() * loss.totalWeight())
                : cells;
    }

    boolean isNonnegative(int mode) {
        return nonnegative[mode];
    }

    /** Balanced copies of a model's factors, with the signs that each mode may have. */
    Matrix[] factorsOf(CpModel model, boolean withoutZeros) {
        Matrix[] factors = model.factorsWithWeightsIn(0);
        for (int mode = 0; mode < factors.length; mode++) {
            Matrix factor = factors[mode];
            for (int r = 0; r < factor.columns() && nonnegative[mode]; r++) {
                double[] column = Arrays.stream(factor.column(r)).map(Math::abs).toArray();
                double floor = withoutZeros
                        ? ADDED_SHARE_OF_MEAN * Arrays.stream(column).average().orElseThrow()
                        : 0;
                factor.setColumn(
                        r, Arrays.stream(column).map(value -> value + floor).toArray());
            }
        }
        CpProblem.balance(factors);
        return factors;
    }

    /** Adds the loss of the finished model and the estimates made with it, and warns where its values have run off. */
    public void describe(CpModel model, FitContext context) {
        CpLoss.Value value = loss.value(model.factorsWithWeightsIn(0), context.parallel());
        Findings.Builder findings = context.findings();
        findings.metric(
                        Metric.named(Loss.VALUE).labelled(plugin.id() + " loss").as(Metric.Importance.KEY),
                        loss.total(value))
                .metric(Loss.RELATIVE, Math.sqrt(relative(value)))
                .metric(Metric.named(NONZEROS).as(Metric.Importance.DETAIL), (double) loss.nonzeros());
        if (has(Loss.Trait.LIKELIHOOD)) {
            findings.metric(DEVIANCE, 2 * value.meanExcess() * loss.totalWeight());
        }
        value.function().estimates().forEach((name, estimate) -> findings.metric(Loss.metricOf(name), estimate));
        if (has(Loss.Trait.LINKED)) {
            findings.note(
                    "Under the loss '" + plugin.id()
                            + "' the factors do not describe the data's values directly. Reconstruction, predictions and the relative error are those of the expected values.");
            // Where every cell is predicted with certainty, the loss vanishes while the terms are still moderate.
            List<String> certain = relative(value) < ErrorLevels.NEGLIGIBLE
                    ? IntStream.rangeClosed(1, model.rank())
                            .mapToObj(Integer::toString)
                            .toList()
                    : divergingTerms(model.factorsWithWeightsIn(0), LARGEST_VALUE_UNWARNED);
            if (!certain.isEmpty()) {
                findings.warn(
                        "These components predict some cells with certainty, and would go on growing: "
                                + String.join(", ", certain)
                                + ". Their weights and loadings are unreliable; a lower rank, or leaving out slices whose cells are all alike, may help.");
            }
        }
    }

    /** Whether a term has grown so far that there is no minimum to converge to. */
    boolean hasDiverged(Matrix[] factors) {
        return has(Loss.Trait.LINKED) && !divergingTerms(factors, LARGEST_VALUE).isEmpty();
    }

    /** Under a link with a bounded mean, a term that alone decides some cells gains for ever by growing. Terms count from 1. */
    private List<String> divergingTerms(Matrix[] factors, double limit) {
        Loss.Cellwise function = ofConstant.function();
        return IntStream.range(0, factors[0].columns())
                .filter(r -> {
                    double peak = Arrays.stream(factors)
                            .mapToDouble(factor -> Arrays.stream(factor.column(r))
                                    .map(Math::abs)
                                    .max()
                                    .orElseThrow())
                            .reduce(1, (a, b) -> a * b);
                    return peak > limit && function.mean(2 * peak) - function.mean(peak) < 1 / LARGEST_VALUE_UNWARNED;
                })
                .mapToObj(r -> Integer.toString(r + 1))
                .toList();
    }
}
