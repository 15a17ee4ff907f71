package dev.polyad.receptor.internal;

import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.model.ReceptorModel;
import dev.polyad.numerics.CpModels;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.numerics.ModelArrays;
import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.fit.Solution;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.receptor.internal.input.Preparation;
import dev.polyad.receptor.internal.input.Settings;
import dev.polyad.receptor.internal.uncertainty.Bootstrap;
import dev.polyad.receptor.internal.uncertainty.Displacement;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RankRules;
import dev.polyad.spi.Scoring;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** The receptor model of source apportionment. */
public final class ReceptorFamily implements ModelFamily {
    private static final int MAX_SOURCES = 100;

    /** Each setting of an analysis, and the setting that turns that analysis on. */
    private static final List<List<String>> DEPENDENT = List.of(
            List.of("block", "bootstrap"),
            List.of("level", "bootstrap"),
            List.of("dq", "displace"),
            List.of("displace-species", "displace"));

    @Override
    public String id() {
        return "receptor";
    }

    @Override
    public String description() {
        return "Source apportionment: nonnegative profiles times contributions, weighted by uncertainties."
                + " The rank is the number of sources.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("settings", Parameter.Type.PATH, "A JSON file of species' categories and controls.")
                        .asOption(""),
                Parameter.of("missing", Parameter.Type.REALS, "The codes that stand for a missing value.")
                        .byDefault("-999,-9999"),
                Parameter.flag("screen", "Weaken or leave out species by signal-to-noise and share below detection."),
                Parameter.flag("robust", "Minimise Q(robust), which limits the pull of outliers."),
                Parameter.integer("bootstrap", 0, "The number of bootstrap runs; 100 is usual.")
                        .within(0, 10_000),
                Parameter.of("block", Parameter.Type.INTEGER, "Samples per bootstrap block; the cube root of all.")
                        .atLeast(1),
                Parameter.real("level", 90, "The percentage of bootstrap runs within an interval.")
                        .strictlyWithin(0, 100),
                Parameter.flag("displace", "Find displacement intervals."),
                Parameter.real("dq", 4, "The rise in Q that ends a displacement interval.")
                        .positive(),
                Parameter.of("displace-species", Parameter.Type.TEXT, "Displace only these, separated by semicolons."));
    }

    @Override
    public Dataset prepare(Dataset data, Parameters parameters) {
        for (List<String> pair : DEPENDENT) {
            if (parameters.isGiven(pair.get(0)) && parameters.text(pair.get(1)).matches("false|0")) {
                throw new InvalidInputException("'" + pair.get(0) + "' has no effect without '" + pair.get(1) + "'");
            }
        }
        Dataset prepared = Preparation.prepare(data, parameters);
        // What is needed only after the fit is checked now, so that no long fit is wasted.
        Layout layout = Layout.of(prepared);
        Settings settings = Settings.of(parameters);
        settings.periods().keySet().forEach(name -> settings.samplesIn(name, layout.samples()));
        Displacement.species(parameters, layout);
        if (parameters.isGiven("block") && parameters.integer("block") > layout.sampleCount() / 2) {
            throw new InvalidInputException("a bootstrap block can hold at most half of the " + layout.sampleCount()
                    + " samples, not " + parameters.integer("block"));
        }
        return prepared;
    }

    @Override
    public void check(Shape shape, FitRequest<?> request, Parameters parameters) {
        int rank = request.rank().single();
        if (rank > MAX_SOURCES) {
            throw new InvalidInputException("rank " + rank + " is above the limit of " + MAX_SOURCES + " sources");
        }
        if (request.start().isEmpty()) {
            return;
        }
        if (!(request.start().get() instanceof ReceptorModel start)) {
            throw new InvalidInputException("the start is no receptor model");
        } else if (start.rank() != rank) {
            throw new InvalidInputException("the model has " + start.rank() + " sources, but the rank is " + rank);
        }
    }

    @Override
    public Map<String, DenseTensor> toArrays(Model model) {
        ReceptorModel receptor = (ReceptorModel) model;
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        arrays.put("profiles", receptor.profiles());
        arrays.put("contributions", receptor.contributions().asTensor());
        int[] modes = receptor.modes();
        if (!Arrays.equals(
                modes,
                ReceptorModel.of(receptor.profiles(), receptor.contributions()).modes())) {
            arrays.put(
                    "modes",
                    DenseTensor.wrap(
                            Shape.of(modes.length),
                            Arrays.stream(modes).asDoubleStream().toArray()));
        }
        return arrays;
    }

    @Override
    public Model fromArrays(Map<String, DenseTensor> arrays) {
        ReceptorModel model = ReceptorModel.of(
                ModelArrays.require(arrays, "profiles"), Matrix.of(ModelArrays.require(arrays, "contributions")));
        return arrays.containsKey("modes")
                ? model.withModes(
                        Arrays.stream(ModelArrays.require(arrays, "modes").toArray())
                                .mapToInt(mode -> (int) mode)
                                .toArray())
                : model;
    }

    @Override
    public Model finish(Model model, FitContext context) {
        Solution solution = Solution.of((ReceptorModel) model, context);
        MassTables.report(solution, context.findings());
        if (context.familyParameters().integer("bootstrap") > 0) {
            Bootstrap.run(solution, context);
        }
        if (context.familyParameters().flag("displace")) {
            Displacement.run(solution, context);
        }
        ResidualTables.report(solution, context.findings());
        return solution.factors().toModel(solution.layout());
    }

    @Override
    public List<Table> tables(Model model, List<Axis> axes) {
        ReceptorModel receptor = (ReceptorModel) model;
        return ModelTables.of(Factors.of(receptor), Layout.of(axes, model.shape(), receptor.modes()));
    }

    @Override
    public RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        if (parameters.isGiven("bootstrap") || parameters.isGiven("displace")) {
            throw new InvalidInputException("a rank scan takes no given start, bootstrap or displacement");
        }
        check(data.shape(), request.rank(Rank.of(maxRank)), parameters);
        int described = Settings.of(parameters).sources().size();
        SourceScan scan = new SourceScan(
                Layout.of(data),
                Math.max(1, Math.min(described, maxRank)),
                maxRank,
                data.weights().isPresent());
        if (scan.freeParameters(Rank.of(maxRank))
                >= data.shape().cells()
                        - FilledTensor.of(data, Parallel.sequential()).gaps()) {
            throw new InvalidInputException(
                    maxRank + " sources have as many free parameters as the data have cells; scan fewer");
        }
        return scan;
    }

    @Override
    public Findings compare(Model first, Model second) {
        CpModel one = asTwoWay(first);
        CpModel other = asTwoWay(second);
        if (!one.shape().equals(other.shape())) {
            throw new InvalidInputException("the two models have their samples in different modes");
        }
        return CpModels.compare(one, other);
    }

    private static CpModel asTwoWay(Model model) {
        Factors factors = Factors.of((ReceptorModel) model);
        return CpModel.of(factors.profiles(), factors.contributions());
    }

    @Override
    public Scoring scoring(ModelFile file, Model model, OptionalInt mode, Parameters parameters) {
        Scoring scoring = new SourceScoring(file, (ReceptorModel) model, parameters);
        if (mode.orElse(scoring.mode()) != scoring.mode()) {
            throw new InvalidInputException("the samples of this receptor model are in mode " + scoring.mode());
        }
        return scoring;
    }
}
