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
import dev.polyad.receptor.internal.refit.Rotation;
import dev.polyad.receptor.internal.uncertainty.Bootstrap;
import dev.polyad.receptor.internal.uncertainty.DisplacementTables;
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

    /** Each setting of an analysis, and the settings of which one turns that analysis on. */
    private static final List<List<String>> DEPENDENT = List.of(
            List.of("block", "bootstrap"),
            List.of("level", "bootstrap"),
            List.of("bs-disp", "bootstrap"),
            List.of("bs-dq", "bs-disp"),
            List.of("dq", "displace"),
            List.of("displace-species", "displace", "bs-disp"));

    @Override
    public String id() {
        return "receptor";
    }

    @Override
    public String description() {
        return "Source apportionment (PMF): nonnegative profiles times contributions, weighted by uncertainties."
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
                Parameter.flag("epa", "Follow EPA PMF: its weights for outliers, and a floor of -0.2."),
                Parameter.of(
                                "floor",
                                Parameter.Type.REAL,
                                "The lowest contribution, as a share of its source's mean; 0 unless epa is set.")
                        .within(-1, 0),
                Parameter.real(
                                "extra-uncertainty",
                                0,
                                "The percentage of each concentration to add to its uncertainty.")
                        .within(0, 100),
                Parameter.real(
                                "fpeak",
                                0,
                                "Rotate the best fit: above 0 to sharper profiles, below 0 to sharper contributions.")
                        .within(-5, 5),
                Parameter.of(
                        "sites",
                        Parameter.Type.TEXT,
                        "The axis of a long table that holds sites, or none, where its name does not say."),
                Parameter.integer("bootstrap", 0, "The number of bootstrap runs; 100 is usual.")
                        .within(0, 10_000),
                Parameter.of("block", Parameter.Type.INTEGER, "Samples per bootstrap block; the cube root of all.")
                        .atLeast(1),
                Parameter.real("level", 90, "The percentage of bootstrap runs within an interval.")
                        .strictlyWithin(0, 100),
                Parameter.flag("displace", "Find displacement intervals."),
                Parameter.real(
                                "dq",
                                4,
                                "The first of displacement's four rises in Q; the others are 2, 3.75 and 6.25 times it.")
                        .positive(),
                Parameter.flag("bs-disp", "Displace each bootstrap run too."),
                Parameter.real("bs-dq", 0.5, "The rise in Q that ends those displacements.")
                        .positive(),
                Parameter.of("displace-species", Parameter.Type.TEXT, "Displace only these, separated by semicolons."));
    }

    @Override
    public Dataset prepare(Dataset data, Parameters parameters) {
        for (List<String> pair : DEPENDENT) {
            List<String> needed = pair.subList(1, pair.size());
            if (parameters.isGiven(pair.get(0))
                    && !parameters.text(pair.get(0)).equals("false")
                    && needed.stream().allMatch(name -> parameters.text(name).matches("false|0"))) {
                throw new InvalidInputException(
                        "'" + pair.get(0) + "' has no effect without '" + String.join("' or '", needed) + "'");
            }
        }
        if (parameters.flag("epa") && parameters.isGiven("robust") && !parameters.flag("robust")) {
            throw new InvalidInputException("epa=true is always robust; for EPA PMF's floor alone, give floor=-0.2");
        }
        Dataset prepared = Preparation.prepare(data, parameters);
        // What is needed only after the fit is checked now, so that no long fit is wasted.
        Layout layout = Layout.of(prepared);
        Settings.of(parameters, layout).check(layout);
        DisplacementTables.species(parameters, layout);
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
        Solution solution = Rotation.apply(Solution.of((ReceptorModel) model, context), context);
        MassTables.report(solution, context.findings());
        if (context.familyParameters().integer("bootstrap") > 0) {
            Bootstrap.run(solution, context);
        }
        if (context.familyParameters().flag("displace")) {
            DisplacementTables.run(solution, context);
        }
        ResidualTables.report(solution, context.data().weights().isPresent(), context.findings());
        return solution.factors().toModel(solution.layout());
    }

    @Override
    public List<Table> tables(Model model, List<Axis> axes) {
        ReceptorModel receptor = (ReceptorModel) model;
        return ModelTables.of(Factors.of(receptor), Layout.of(axes, model.shape(), receptor.modes()));
    }

    @Override
    public List<Table> describe(ModelFile file, Model model, List<Table> tables) {
        return new SourceFigures(file, (ReceptorModel) model, tables).tables();
    }

    @Override
    public RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        if (parameters.isGiven("bootstrap")
                || parameters.isGiven("displace")
                || parameters.real("fpeak") != 0
                || !Settings.of(parameters).pulls().isEmpty()) {
            throw new InvalidInputException(
                    "a rank scan takes no given start, bootstrap, displacement, Fpeak or pulls");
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
