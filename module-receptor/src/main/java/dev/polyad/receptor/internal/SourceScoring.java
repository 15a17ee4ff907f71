package dev.polyad.receptor.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.model.Model;
import dev.polyad.model.ReceptorModel;
import dev.polyad.receptor.internal.fit.Alternation;
import dev.polyad.receptor.internal.fit.Controls;
import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.fit.Loss;
import dev.polyad.receptor.internal.fit.Problem;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.receptor.internal.input.Names;
import dev.polyad.receptor.internal.input.Period;
import dev.polyad.receptor.internal.input.Preparation;
import dev.polyad.receptor.internal.input.Samples;
import dev.polyad.receptor.internal.input.Settings;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Scoring;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Apportions new samples among the sources of a saved model. */
final class SourceScoring implements Scoring {
    private final ModelFile file;
    private final ReceptorModel model;
    private final Parameters parameters;
    private final Settings settings;
    private final Layout fitted;

    SourceScoring(ModelFile file, ReceptorModel model, Parameters parameters) {
        this.file = file;
        this.model = model;
        this.parameters = parameters;
        settings = Settings.of(file, parameters);
        fitted = Layout.of(file.axes(), model.shape(), model.modes());
    }

    @Override
    public int mode() {
        return model.modes()[model.modes().length - 1];
    }

    @Override
    public Matrix scores() {
        return model.contributions();
    }

    @Override
    public Model withScores(Matrix scores) {
        return ReceptorModel.of(model.profiles(), scores).withModes(model.modes());
    }

    /** The new table may lie the other way round, and list the species in another order. */
    @Override
    public Dataset prepare(Dataset data) {
        Dataset prepared = Preparation.prepareAsIn(file, fitted.species(), labelled(data), parameters, settings);
        Layout own = Layout.of(prepared);
        List<String> species = own.species().labels().stream()
                .map(name -> Names.find(name, fitted.species().labels()).stream()
                        .mapToObj(fitted.species()::label)
                        .findFirst()
                        .orElse(name))
                .toList();
        List<Axis> axes = new ArrayList<>(prepared.axes());
        axes.set(own.speciesMode(), Axis.of(own.species().name(), species));
        for (String name : fitted.species().labels()) {
            if (!species.contains(name)) {
                throw new InvalidInputException("the new data have no species '" + name
                        + "'; where it was not measured, give it an empty column");
            }
        }
        for (String name : species) {
            if (!fitted.species().labels().contains(name)) {
                throw new InvalidInputException(
                        "the model has no species '" + name + "'; leave it out, as with --ignore-columns");
            }
        }
        return fitted.reoriented(prepared.withAxes(axes)
                .select(
                        own.speciesMode(),
                        fitted.species().labels().stream()
                                .mapToInt(species::indexOf)
                                .toArray()));
    }

    /** Bare numbers are taken to lie as the model's do. */
    private Dataset labelled(Dataset data) {
        boolean bare = data.axes().stream().allMatch(axis -> axis.labels().isEmpty());
        if (!bare || !data.shape().with(mode(), 1).equals(model.shape().with(mode(), 1))) {
            return data;
        }
        List<Axis> axes = new ArrayList<>(file.axes());
        axes.set(mode(), Axis.of(fitted.samples().name(), List.of()));
        return data.withAxes(axes)
                .withFindings(Findings.builder()
                        .note("The new data have no labels, and were taken to be in the model's order.")
                        .build());
    }

    @Override
    public Matrix refine(Dataset data, Matrix scores, Findings.Builder findings) {
        Layout layout = Layout.of(data.axes(), data.shape(), model.modes());
        Controls controls = absences(layout, findings);
        Problem problem = Problem.of(data, layout, controls, Loss.of(parameters));
        Matrix profiles = Factors.of(model).profiles();
        double floor = Controls.floorOf(parameters);
        double[] floors = Arrays.stream(Factors.of(model).meanContributions())
                .map(mean -> floor < 0 ? floor * mean : 0)
                .toArray();
        Matrix contributions = problem.robust() || controls.heldEntries() > 0 || floor < 0
                ? new Alternation(problem, new Factors(profiles, scores), false).settleContributions(floors)
                : scores;
        if (data.weights().isPresent()) {
            Matrix residuals = problem.scaledResiduals(new Factors(profiles, contributions));
            findings.metric(ResidualTables.Q_TRUE, Problem.qTrue(residuals))
                    .metric(ResidualTables.Q_ROBUST, Problem.qRobust(residuals))
                    .table(ModelTables.overSamples("Q by sample", layout)
                            .inSection("Residuals")
                            .column(
                                    "Q(true)",
                                    Arrays.stream(residuals.transpose().columnNorms())
                                            .map(norm -> norm * norm)
                                            .toArray())
                            .as(Table.View.LINES, "Q(true)"));
        }
        return contributions;
    }

    /** A source that the settings call absent between two dates is so in new samples of those dates too. */
    private Controls absences(Layout layout, Findings.Builder findings) {
        Controls controls = Controls.none(layout.channels(), layout.sampleCount(), model.rank());
        for (int r = 0; r < Math.min(model.rank(), settings.sources().size()); r++) {
            for (String name : settings.sources().get(r).absent()) {
                Period period = settings.periods().get(name);
                if (period == null
                        || !period.isDated()
                        || Samples.dates(layout.samples()).times().isEmpty()) {
                    findings.note("The period '" + name + "' cannot be placed among the new samples, so "
                            + settings.sourceLabel(r) + " is free in all of them.");
                    continue;
                }
                for (int sample : period.members(layout.samples())) {
                    controls.contributions().set(sample, r, 0);
                }
            }
        }
        return controls;
    }
}
