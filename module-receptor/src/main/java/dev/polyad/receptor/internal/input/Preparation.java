package dev.polyad.receptor.internal.input;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.ModelFile;
import dev.polyad.receptor.internal.input.Settings.Category;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns concentrations, uncertainties and settings into the values and weights that are fitted, by EPA PMF's rules. */
public final class Preparation {
    private static final double WEAK_UNCERTAINTY_FACTOR = 3;
    private static final double MISSING_UNCERTAINTY_FACTOR = 4;

    private static final int COPIES_OF_THE_DATA = 12;

    private final Dataset data;
    private final Parameters parameters;
    private final Settings settings;
    private final Layout layout;
    private final Matrix values;
    private final double[] limits;
    private final Matrix uncertainties;
    private final boolean weighted;
    private final Findings.Builder findings = Findings.builder();

    /** For new samples, how the fit treated each species; otherwise empty. */
    private final Map<String, Category> asFitted;

    private final Readings readings;

    private Preparation(
            Dataset data, Parameters parameters, Settings given, Map<String, Category> asFitted, String unit) {
        this.data = data;
        this.parameters = parameters;
        weighted = data.uncertainty().isPresent() || data.weights().isPresent();
        readings = new Readings(
                data, parameters, given.spelledAs(Layout.of(data).species().labels()), unit);
        layout = readings.layout;
        values = readings.values;
        limits = readings.limits;
        uncertainties = readings.uncertainties;
        settings = given.spelledAs(layout.species().labels());
        this.asFitted = new HashMap<>(asFitted);
        asFitted.forEach((name, category) -> Names.find(name, layout.species().labels())
                .ifPresent(i -> this.asFitted.putIfAbsent(layout.species().label(i), category)));
        checkSpecies();
        if (asFitted.isEmpty()) {
            readings.refuseLabels(settings.categories()::containsKey);
        }
        MissingCodes.warn(values, layout, parameters.reals("missing"), findings);
        readings.convert(weighted, findings);
    }

    /** Whether each species of prepared data is weak. */
    public static boolean[] weakSpecies(Dataset prepared, Settings settings) {
        Map<String, Category> categories = new HashMap<>(settings.categories());
        categories.putAll(Screening.categoriesIn(prepared.findings()));
        List<String> species = Layout.of(prepared).species().labels();
        boolean[] weak = new boolean[species.size()];
        IntStream.range(0, weak.length).forEach(i -> weak[i] = categories.get(species.get(i)) == Category.WEAK);
        return weak;
    }

    /** The data to fit, in their own orientation, with what was done to them in their findings. */
    public static Dataset prepare(Dataset data, Parameters parameters) {
        return Settings.recordedIn(prepare(data, parameters, Settings.of(parameters), Map.of(), ""), parameters);
    }

    /** New samples, with each species treated as it was in a fit. Their gaps stay gaps, since they may be too few for a median. */
    public static Dataset prepareAsIn(
            ModelFile fit, Axis fittedSpecies, Dataset data, Parameters parameters, Settings settings) {
        Map<String, Category> categories = new HashMap<>();
        fittedSpecies.labels().forEach(species -> categories.put(species, Category.STRONG));
        categories.putAll(settings.categories());
        categories.putAll(Screening.categoriesIn(fit.findings()));
        return prepare(data, parameters, settings, categories, Units.of(fit.provenance()));
    }

    private static Dataset prepare(
            Dataset data, Parameters parameters, Settings settings, Map<String, Category> asFitted, String unit) {
        if (!data.adjustments().isEmpty()) {
            throw new InvalidInputException("a receptor model needs concentrations that are not centred or scaled");
        }
        if (data.uncertainty().isPresent() && data.weights().isPresent()) {
            throw new InvalidInputException("give weights or uncertainties, not both");
        }
        Memory.require(
                COPIES_OF_THE_DATA * Math.min(data.shape().cells(), 1L << 50), "a receptor model of " + data.shape());
        Dataset trimmed = withoutEmptyRows(data.withUncertainty(null))
                .withUncertainty(
                        data.uncertainty().map(Preparation::withoutEmptyRows).orElse(null));
        List<String> listed = Stream.concat(settings.categories().keySet().stream(), asFitted.keySet().stream())
                .toList();
        Dataset table = ForeignColumns.withoutConditions(
                SiteStack.stacked(trimmed, parameters),
                name -> Names.find(name, listed).isPresent());
        Dataset prepared = new Preparation(table, parameters, settings, asFitted, unit).run();
        return data.source().map(prepared::withSource).orElse(prepared);
    }

    /** Spreadsheets often end in rows with no date and no value. */
    private static Dataset withoutEmptyRows(Dataset table) {
        List<String> labels = table.axes().get(0).labels();
        int rows = labels.size();
        while (rows > 1
                && labels.get(rows - 1).isBlank()
                && Arrays.stream(Tensors.select(table.tensor().toDense(), 0, rows - 1)
                                .toArray())
                        .allMatch(Double::isNaN)) {
            rows--;
        }
        return rows == labels.size()
                ? table
                : table.select(0, IntStream.range(0, rows).toArray());
    }

    private void checkSpecies() {
        Set<String> seen = new HashSet<>();
        for (String species : layout.species().labels()) {
            if (!seen.add(species)) {
                throw readings.refusal("the species '" + species + "' occurs twice");
            }
        }
        Stream.of(settings.categories(), settings.detectionLimits(), settings.massFactors())
                .flatMap(bySpecies -> bySpecies.keySet().stream())
                .filter(name -> asFitted.get(name) != Category.BAD)
                .filter(name -> !(settings.unmeasuredMass() && name.equals(Settings.UNMEASURED)))
                .forEach(name -> settings.indexOf(name, layout.species()));
        if (!weighted
                && (Stream.of("screen", "robust", "epa", "displace", "bs-disp").anyMatch(parameters::flag)
                        || parameters.real("fpeak") != 0
                        || parameters.real("extra-uncertainty") != 0
                        || !settings.pulls().isEmpty()
                        || !settings.detectionLimits().isEmpty())) {
            throw readings.refusal(
                    "screening, detection limits, robust fitting, rotation, displacement and extra uncertainty need uncertainties");
        }
    }

    private Dataset run() {
        List<Screening.Row> rows = new ArrayList<>();
        for (int species = 0; species < layout.speciesCount(); species++) {
            rows.add(screen(species, layout.species().label(species)));
        }
        if (settings.totalMass().isEmpty() && asFitted.isEmpty()) {
            warnOfUnnamedTotal(rows);
        }
        if (data.uncertainty().isPresent() && asFitted.isEmpty()) {
            fillGaps();
        }
        if (!settings.totalMass().isEmpty()) {
            int total = settings.indexOf(settings.totalMass(), layout.species());
            if (settings.unmeasuredMass()) {
                subtractMeasuredMass(total, rows);
                limits[total] = Double.NaN;
                rows.set(total, screen(total, Settings.UNMEASURED));
            }
            if (rows.get(total).category() == Category.BAD) {
                throw settings.refusal(
                        "'" + rows.get(total).species() + "' cannot be left out: it gives the total mass");
            }
        }
        remark(rows);
        warnOfUnits(rows);
        return readings.units.recordedIn(assemble(rows));
    }

    private Screening.Row screen(int species, String name) {
        int[] channels = channelsOf(species).toArray();
        Screening.Row row = Screening.assess(
                name,
                values.selectColumns(channels).data(),
                uncertainties.selectColumns(channels).data(),
                limits[species]);
        if (!asFitted.isEmpty()) {
            return row.as(asFitted.getOrDefault(name, row.missing() == 1 ? Category.BAD : Category.STRONG));
        }
        if (row.missing() == 1) {
            findings.warn("The species " + name + " has no reading at all, and was left out.");
            return row.as(Category.BAD);
        }
        Category category = parameters.flag("screen") ? row.suggested() : Category.STRONG;
        // The total holds the other species over again, so it should not steer the fit.
        boolean total = name.equals(settings.totalMass()) && !settings.unmeasuredMass() && weighted;
        if (total || (name.equals(Settings.UNMEASURED) && category == Category.BAD)) {
            category = Category.WEAK;
        }
        return row.as(settings.categories().getOrDefault(name, category));
    }

    private void warnOfUnnamedTotal(List<Screening.Row> rows) {
        int[] counted = IntStream.range(0, rows.size())
                .filter(i -> rows.get(i).category() != Category.BAD
                        && settings.massFactors().getOrDefault(rows.get(i).species(), 1.0) > 0)
                .toArray();
        TotalColumn.find(values, layout, counted)
                .ifPresent(name -> findings.warn("'" + name + "' looks like a total of the other species. If it is,"
                        + " mass is counted twice and the sources' masses and shares are wrong: name it as totalMass"
                        + " in the settings file."));
    }

    private IntStream channelsOf(int species) {
        return IntStream.range(species * layout.sizeCount(), (species + 1) * layout.sizeCount());
    }

    private void fillGaps() {
        IntStream.range(0, values.rows())
                .filter(sample -> Arrays.stream(values.row(sample)).allMatch(Double::isNaN))
                .findFirst()
                .ifPresent(sample -> findings.warn("Samples with no reading at all, such as "
                        + layout.samples().label(sample)
                        + ", were filled with medians; their contributions mean little."));
        int filled = 0;
        for (int channel = 0; channel < values.columns(); channel++) {
            double[] x = values.column(channel);
            double[] u = uncertainties.column(channel);
            int[] present = IntStream.range(0, x.length)
                    .filter(i -> !Double.isNaN(x[i]))
                    .toArray();
            if (present.length == 0 || present.length == x.length) {
                continue;
            }
            double median = Statistics.median(
                    Arrays.stream(present).mapToDouble(i -> x[i]).toArray());
            // A median of zero or less gives no uncertainty, so the usual uncertainty stands in for it.
            double size = median > 1 / Readings.LARGEST_MAGNITUDE
                    ? median
                    : Statistics.median(
                            Arrays.stream(present).mapToDouble(i -> u[i]).toArray());
            for (int sample = 0; sample < x.length; sample++) {
                if (Double.isNaN(x[sample])) {
                    values.set(sample, channel, median);
                    uncertainties.set(sample, channel, MISSING_UNCERTAINTY_FACTOR * size);
                    filled++;
                }
            }
        }
        if (filled > 0) {
            findings.metric(Metric.named(ModelFamily.MISSING_CELLS).labelled("missing cells filled"), filled)
                    .note("Missing values replaced by their species' median, with four times that as the uncertainty: "
                            + filled + ".");
        }
    }

    /** The mass of a bad species counts as unmeasured, so the fitted species always add up to the total. */
    private void subtractMeasuredMass(int total, List<Screening.Row> rows) {
        for (int channel = 0; channel < layout.channels(); channel++) {
            Screening.Row row = rows.get(channel / layout.sizeCount());
            double factor = settings.massFactors().getOrDefault(row.species(), 1.0);
            if (channel / layout.sizeCount() == total || row.category() == Category.BAD || factor == 0) {
                continue;
            }
            int target = total * layout.sizeCount() + channel % layout.sizeCount();
            for (int k = 0; k < values.rows(); k++) {
                values.set(k, target, values.get(k, target) - factor * values.get(k, channel));
                uncertainties.set(
                        k, target, Math.hypot(uncertainties.get(k, target), factor * uncertainties.get(k, channel)));
            }
        }
    }

    private void remark(List<Screening.Row> rows) {
        for (Category category : List.of(Category.WEAK, Category.BAD)) {
            names(rows, row -> row.category() == category)
                    .ifPresent(names -> findings.note("Treated as " + Screening.word(category) + ": " + names + "."));
        }
        if (!weighted) {
            findings.warn("No uncertainties were given, so every cell counts alike and the most abundant species"
                    + " decide the fit. Q is then a plain sum of squares in the data's units, and comparing it with"
                    + " Q(expected) means nothing.");
            return;
        }
        findings.table(Screening.table(rows));
        names(rows, row -> row.suggested().compareTo(row.category()) > 0 && !isSettled(row.species()))
                .filter(names -> !parameters.flag("screen") && asFitted.isEmpty())
                .ifPresent(names ->
                        findings.note("Noisy species, which screen=true would weaken or leave out: " + names + "."));
    }

    /** Whether the settings decide a species' category, so that screening would not change it. */
    private boolean isSettled(String species) {
        return species.equals(settings.totalMass()) || settings.categories().containsKey(species);
    }

    private void warnOfUnits(List<Screening.Row> rows) {
        List<String> apart = IntStream.range(0, rows.size())
                .filter(i -> readings.units.isApart(i)
                        && rows.get(i).category() != Category.BAD
                        && !settings.massFactors().containsKey(rows.get(i).species()))
                .mapToObj(i -> rows.get(i).species())
                .toList();
        if (readings.units.areUnknown() || apart.isEmpty()) {
            return;
        }
        String fact =
                "Not known to be in " + readings.units.name() + ", and fitted as given: " + Names.some(apart) + ".";
        if (settings.totalMass().isEmpty() || settings.unmeasuredMass()) {
            findings.warn(
                    fact
                            + " The masses add them to the others as they are; give each a factor, or 0, in massFactors of the settings file.");
        } else {
            findings.note(fact);
        }
    }

    private static Optional<String> names(List<Screening.Row> rows, Predicate<Screening.Row> test) {
        return rows.stream().filter(test).map(Screening.Row::species).reduce((a, b) -> a + ", " + b);
    }

    private Dataset assemble(List<Screening.Row> rows) {
        int[] kept = IntStream.range(0, rows.size())
                .filter(species -> rows.get(species).category() != Category.BAD)
                .toArray();
        if (kept.length == 0) {
            throw readings.refusal("every species is bad, so nothing is left to fit");
        }
        double extra = parameters.real("extra-uncertainty") / 100;
        Matrix weights = Matrix.zeros(values.rows(), values.columns());
        Arrays.setAll(weights.data(), i -> {
            boolean weak = rows.get(i % values.columns() / layout.sizeCount()).category() == Category.WEAK;
            double u =
                    uncertainties.data()[i] * (weak ? WEAK_UNCERTAINTY_FACTOR : 1) + extra * Math.abs(values.data()[i]);
            return Double.isNaN(values.data()[i]) ? 0 : 1 / (u * u);
        });
        int[] channels = Arrays.stream(kept).flatMap(this::channelsOf).toArray();
        Layout fitted = layout.with(Axis.of(
                layout.species().name(),
                Arrays.stream(kept).mapToObj(i -> rows.get(i).species()).toList()));
        Dataset prepared = fitted.unflatten(values.selectColumns(channels))
                .withFindings(MissingCodes.withoutAdvice(data.findings()));
        if (weighted || settings.categories().containsValue(Category.WEAK)) {
            prepared = prepared.withWeights(
                    fitted.unflatten(weights.selectColumns(channels)).tensor().toDense());
        }
        return prepared.withFindings(data.uncertainty()
                        .map(file -> MissingCodes.withoutAdvice(file.findings()).withTables(List.of()))
                        .orElse(Findings.none()))
                .withFindings(findings.build());
    }
}
