package dev.polyad.core.internal.scan;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Assignment;
import dev.polyad.numerics.CpModels;
import dev.polyad.spi.RankRules;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits random halves of the data apart, and compares their components (Harshman and De Sarbo 1984). */
public final class SplitHalf {
    private static final double FAILS_BELOW = 0.9;
    private static final double PASSES_FROM = 0.95;
    private static final int SPLITS = 3;

    /** A tensor of more cells than this is split once. */
    private static final long MOST_CELLS_FOR_SEVERAL_SPLITS = 1 << 24;

    private static final int FEWEST_SAMPLES = 8;
    private static final int NAMED_GROUPS = 4;

    private final Fitter fitter;
    private final Dataset data;
    private @Nullable List<List<Integer>> replicates;

    /** The halves of the last check without the mode that was split, their components in the order of the whole model's. */
    private final List<CpModel> lastHalves = new ArrayList<>();

    /** For fits of these data. */
    public SplitHalf(Fitter fitter, Dataset data) {
        this.fitter = fitter;
        this.data = data;
    }

    /** The check with its table, notes and warnings, and the samples that stand out. */
    public Findings report(FitResult<?> fit) {
        if (!(fit.model() instanceof CpModel)) {
            throw new InvalidInputException("halves can be compared only for CP models");
        }
        Findings.Builder findings = Findings.builder();
        Optional<Matrix> agreement = agreement(fit);
        if (agreement.isEmpty()) {
            findings.note(
                    fitter.cancelled()
                            ? "The split-half check was cancelled."
                            : "The split-half check is left out: it needs a dense tensor of order 3 or more whose halves can be fitted, and no fixed factor.");
        } else {
            RankRules.Check check = check(agreement);
            int mode = mode(((CpModel) fit.model()).rank());
            String label = check.name()
                    + (mode == 0 ? "" : " by " + data.axes().get(mode).nameOr(mode));
            findings.metric(Metric.named("splitHalf").labelled(label).as(Metric.Importance.KEY), check.value())
                    .table(table(agreement.get()));
            if (mode != 0) {
                findings.metric(
                        Metric.named("splitHalfMode")
                                .labelled("mode that was split")
                                .as(Metric.Importance.DETAIL),
                        mode);
            }
            describe(fit, findings);
            LoadingFigures.ofHalves((CpModel) fit.model(), mode, lastHalves, data.axes())
                    .forEach(findings::table);
            if (check.fails()) {
                findings.warn(check.warning());
            }
        }
        outliers(fit, findings);
        return findings.build();
    }

    /** Says how the data were split. */
    void describe(FitResult<?> fit, Findings.Builder findings) {
        int mode = mode(((CpModel) fit.model()).rank());
        findings.note("The split-half check fitted both halves of "
                + (splits() == 1 ? "a random split" : splits() + " random splits") + " by "
                + data.axes().get(mode).nameOr(mode) + " separately.");
        if (mode != 0) {
            findings.note(
                    "A split by " + data.axes().get(0).nameOr(0) + " needs "
                            + fewestToSplit(((CpModel) fit.model()).rank())
                            + " or more of them, and the data have "
                            + data.shape().size(0)
                            + ". So the check does not show that other samples would give the same components, and no outlier was looked for.");
        }
        List<String> joined = groups(mode).stream()
                .filter(group -> group.size() > 1)
                .map(group -> group.stream().map(data.axes().get(mode)::label).collect(Collectors.joining("+")))
                .toList();
        if (!joined.isEmpty()) {
            findings.note((data.groups().isEmpty()
                            ? "Samples that are nearly equal were taken for replicates, and kept in one half: "
                            : "Each group of samples was kept in one half: ")
                    + String.join(", ", joined.subList(0, Math.min(NAMED_GROUPS, joined.size())))
                    + (joined.size() > NAMED_GROUPS ? " and " + (joined.size() - NAMED_GROUPS) + " more." : "."));
        }
    }

    void outliers(FitResult<?> fit, Findings.Builder findings) {
        if (data.tensor() instanceof DenseTensor
                && data.shape().order() > 2
                && mode(((CpModel) fit.model()).rank()) == 0) {
            Outliers.warn(fit, groups(0), findings);
        }
    }

    /** The worst component's median agreement over the splits. */
    static RankRules.Check check(Optional<Matrix> agreement) {
        double[] medians = agreement.map(SplitHalf::medians).orElse(new double[0]);
        List<String> failing = IntStream.range(0, medians.length)
                .filter(r -> medians[r] < FAILS_BELOW)
                .mapToObj(r -> Integer.toString(r + 1))
                .toList();
        double worst = Arrays.stream(medians).min().orElse(Double.NaN);
        String warning = String.format(
                Locale.ROOT,
                "The two halves of the data agree only to %.2f on %s %s, so %s not reproducible.",
                worst,
                failing.size() == 1 ? "component" : "the worst of components",
                String.join(", ", failing),
                failing.size() == 1 ? "it is" : "they are");
        return new RankRules.Check("split-half agreement", "", worst, FAILS_BELOW, PASSES_FROM, warning);
    }

    private static double[] medians(Matrix agreement) {
        return IntStream.range(0, agreement.rows())
                .mapToDouble(r -> Outliers.median(agreement.row(r)))
                .toArray();
    }

    private static Table table(Matrix agreement) {
        return Table.titled("Split-half agreement")
                .inSection("Diagnostics")
                .column(
                        "component",
                        IntStream.rangeClosed(1, agreement.rows())
                                .asDoubleStream()
                                .toArray())
                .column("agreement", medians(agreement))
                .columns("split", agreement)
                .withCaption(
                        "The congruence of each component between two halves, and its median over the splits. Below "
                                + FAILS_BELOW + " it fails.");
    }

    private int splits() {
        return data.shape().cells() > MOST_CELLS_FOR_SEVERAL_SPLITS ? 1 : SPLITS;
    }

    /** Mode 0, where samples usually are, unless its halves would be too short to tell the components apart. */
    private int mode(int rank) {
        Shape shape = data.shape();
        if (!data.groups().isEmpty() || shape.size(0) >= fewestToSplit(rank)) {
            return 0;
        }
        return IntStream.range(0, shape.order())
                .boxed()
                .max(Comparator.comparingInt(shape::size))
                .orElseThrow();
    }

    private static int fewestToSplit(int rank) {
        return Math.max(FEWEST_SAMPLES, 2 * rank);
    }

    private List<List<Integer>> groups(int mode) {
        if (mode > 0) {
            return IntStream.range(0, data.shape().size(mode))
                    .mapToObj(List::of)
                    .toList();
        }
        if (replicates == null) {
            replicates = Replicates.of(data);
        }
        return replicates;
    }

    /** For each component and split, the congruence over the other modes; nothing where it cannot be found. */
    Optional<Matrix> agreement(FitResult<?> fit) {
        CpModel whole = (CpModel) fit.model();
        int mode = mode(whole.rank());
        if (!(data.tensor() instanceof DenseTensor)
                || data.shape().order() < 3
                || groups(mode).size() < 2
                || fitter.hasFrozenFactor(fit.request())) {
            return Optional.empty();
        }
        List<int[]> halves = new ArrayList<>();
        for (int split = 0; split < splits(); split++) {
            halves.addAll(halves(
                    groups(mode), new Random(new SplittableRandom(fit.request().seed() + split).nextLong())));
        }
        CpModel[] models = new CpModel[halves.size()];
        try {
            fitter.forEach(data, models.length, h -> models[h] = otherModes(half(fit, mode, halves.get(h)), mode));
        } catch (InvalidInputException e) {
            // A half may be all zeros, or too short for a constraint.
            return Optional.empty();
        }
        Matrix agreement = Matrix.zeros(whole.rank(), splits());
        lastHalves.clear();
        for (int split = 0; split < splits(); split++) {
            agreement.setColumn(split, compare(otherModes(whole, mode), models[2 * split], models[2 * split + 1]));
        }
        return fitter.cancelled() ? Optional.empty() : Optional.of(agreement);
    }

    /** Each group goes to the half that is smaller so far. */
    private static List<int[]> halves(List<List<Integer>> groups, Random random) {
        List<List<Integer>> shuffled = new ArrayList<>(groups);
        Collections.shuffle(shuffled, random);
        List<Set<Integer>> halves = List.of(new TreeSet<>(), new TreeSet<>());
        shuffled.forEach(group ->
                halves.get(halves.get(0).size() <= halves.get(1).size() ? 0 : 1).addAll(group));
        return halves.stream()
                .map(half -> half.stream().mapToInt(i -> i).toArray())
                .toList();
    }

    /** The whole model is one start among others, so that a half is not failed merely for missing its best fit. */
    private CpModel half(FitResult<?> fit, int mode, int[] slices) {
        FitRequest<?> request = fitter.quickly(fit.request());
        Dataset half = data.select(mode, slices);
        if (request.start().orElse(null) instanceof CpModel start) {
            return (CpModel) fitter.roughly(half, request.startFrom(select(start, mode, slices)), List.of());
        }
        return (CpModel) fitter.roughly(
                half,
                request,
                List.of(context -> select((CpModel) fit.model(), mode, slices).scaled(context.scale())));
    }

    private static CpModel select(CpModel model, int mode, int[] slices) {
        Matrix[] factors = model.factors().toArray(Matrix[]::new);
        factors[mode] = factors[mode].transpose().selectColumns(slices).transpose();
        return CpModel.of(model.weights(), factors);
    }

    private static CpModel otherModes(CpModel model, int mode) {
        List<Matrix> factors = new ArrayList<>(model.factors());
        factors.remove(mode);
        return CpModel.of(factors.toArray(Matrix[]::new));
    }

    /** Pairs the halves' components with each other, and then each pair with a component of the whole model. */
    private double[] compare(CpModel whole, CpModel first, CpModel second) {
        Matrix between = likeness(first, second);
        int[] partner = Assignment.maximize(between);
        Matrix toWhole = likeness(whole, first);
        toWhole.add(1, likeness(whole, second).selectColumns(partner));
        int[] order = Assignment.maximize(toWhole);
        lastHalves.add(reordered(first, order));
        lastHalves.add(reordered(
                second, Arrays.stream(order).map(pair -> partner[pair]).toArray()));
        return Arrays.stream(order)
                .mapToDouble(pair -> between.get(pair, partner[pair]))
                .toArray();
    }

    private static CpModel reordered(CpModel model, int[] order) {
        return CpModel.of(model.factors().stream()
                .map(factor -> factor.selectColumns(order))
                .toArray(Matrix[]::new));
    }

    private static Matrix likeness(CpModel first, CpModel second) {
        return Matrix.of(CpModels.congruence(first, second).asTensor().map(cosine -> Math.min(1, Math.abs(cosine))));
    }
}
