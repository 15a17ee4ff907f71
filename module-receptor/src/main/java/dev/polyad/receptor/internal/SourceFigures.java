package dev.polyad.receptor.internal;

import dev.polyad.data.Axis;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.model.ReceptorModel;
import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.fit.MassBalance;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.receptor.internal.input.Samples;
import dev.polyad.receptor.internal.input.Settings;
import dev.polyad.receptor.internal.input.Units;
import dev.polyad.tensor.Matrix;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A saved model as the field draws it. The plain tables stay for the exports, and the report shows these figures in their place. */
final class SourceFigures {
    private static final int MOST_SOURCES_IN_PAIR_PLOTS = 12;
    private static final int BINS_EACH_SIDE = 12;
    private static final double BIN_WIDTH = 0.5;
    private static final List<String> SEASONS = List.of("Dec–Feb", "Mar–May", "Jun–Aug", "Sep–Nov");
    /** The widest first. */
    private static final List<String> INTERVALS = List.of("BS-DISP", "Displacement", "Bootstrap");

    private final List<Table> given;
    private final Layout layout;
    private final Settings settings;
    private final Factors factors;
    private final String unit;
    private final Matrix masses;

    SourceFigures(ModelFile file, ReceptorModel model, List<Table> given) {
        this.given = given;
        layout = Layout.of(file.axes(), model.shape(), model.modes());
        settings = Settings.savedIn(file).spelledAs(layout.species().labels());
        factors = Factors.of(model);
        unit = Units.of(file.provenance());
        masses = factors.contributions().copy();
        MassBalance balance = new MassBalance(settings, layout);
        double[] perUnit = balance.inProfiles(factors);
        // With a total, the contributions are masses already, unless a held value has set their scale.
        Arrays.setAll(
                perUnit,
                r -> balance.isRegressed()
                                && (r >= settings.sources().size()
                                        || settings.sources().get(r).profile().stream()
                                                .noneMatch(entry -> entry.value() > 0))
                        ? 1
                        : perUnit[r]);
        masses.scaleColumns(perUnit);
    }

    List<Table> tables() {
        List<Table> tables = new ArrayList<>();
        given.stream()
                .filter(table -> table.title().startsWith("Profile of source"))
                .map(table -> layout.hasSizes() ? table : table.forExportOnly())
                .forEach(tables::add);
        Matrix amounts = factors.speciesTotals(layout.sizeCount());
        amounts.scaleColumns(factors.meanContributions());
        IntStream.range(0, factors.rank()).mapToObj(r -> profile(r, amounts)).forEach(tables::add);

        List<Table> residuals = new ArrayList<>();
        for (Table table : given) {
            if (table.title().equals("Contributions")) {
                tables.add(table.forExportOnly());
                IntStream.range(0, factors.rank()).mapToObj(this::series).forEach(tables::add);
                Samples.dates(layout.samples()).times().ifPresent(times -> tables.addAll(cycles(times)));
                tables.addAll(pairs());
            } else if (table.section().equals(ResidualTables.SCALED)) {
                tables.add(histogram(table));
                residuals.add(table.withGuide(level(-ResidualTables.LARGE_RESIDUAL))
                        .withGuide(level(ResidualTables.LARGE_RESIDUAL))
                        .inSection("Scaled residuals by sample"));
            } else if (table.section().equals(ResidualTables.AGAINST)) {
                tables.add(table.forExportOnly());
                tables.add(againstFitted(table));
            } else if (!table.title().startsWith("Profile of source")) {
                tables.add(table);
            }
        }
        tables.addAll(
                Math.max(0, tables.stream().map(Table::section).toList().lastIndexOf(ResidualTables.AGAINST) + 1),
                residuals);
        return tables;
    }

    private static Table.Guide level(double value) {
        return new Table.Guide(0, value, 1, 0);
    }

    private String heading(int source) {
        return "S" + settings.sourceLabel(source).substring(1);
    }

    private Table profile(int source, Matrix amounts) {
        List<String> species = layout.species().labels();
        double[] percent = IntStream.range(0, species.size())
                .mapToDouble(i -> 100
                        * amounts.get(i, source)
                        / Arrays.stream(amounts.row(i)).map(Math::abs).sum())
                .toArray();
        Table figure = Table.titled(heading(source) + ": profile")
                .inSection("Profiles")
                .column("species", species)
                .column("share of the species (%)", percent);
        String caption =
                "Bars are each species' mean concentration from the source, and dots its share of the species.";
        for (String method : INTERVALS) {
            Table intervals = given.stream()
                    .filter(table ->
                            table.title().matches("(?s)" + method + " intervals of source " + (source + 1) + "( .*)?"))
                    .findFirst()
                    .orElse(null);
            if (intervals != null) {
                for (Table.Column end :
                        intervals.columns().subList(2, intervals.columns().size())) {
                    double[] values = new double[species.size()];
                    Arrays.fill(values, Double.NaN);
                    IntStream.range(0, end.size())
                            .filter(row ->
                                    species.contains(intervals.columns().get(0).text(row)))
                            .forEach(row -> values[
                                    species.indexOf(intervals.columns().get(0).text(row))] = end.number(row));
                    figure = figure.column(end.name(), values);
                }
                caption += " Whiskers are the intervals of "
                        + (method.startsWith("BS") ? method : method.toLowerCase(Locale.ROOT)) + ".";
                break;
            }
        }
        String concentration = Units.label("concentration", unit);
        return figure.column(concentration, amounts.column(source))
                .as(Table.View.INTERVALS, "share of the species (%)")
                .withLogBars(concentration)
                .withCaption(caption)
                .asFigure();
    }

    /** A line for each site. */
    private Table series(int source) {
        Table figure = Table.titled(heading(source) + ": contributions")
                .inSection("Contributions")
                .as(Table.View.LINES, Units.label("mass", unit))
                .asFigure();
        Axis dates = Samples.dates(layout.samples());
        Map<String, int[]> sites = Samples.sites(layout.samples());
        if (sites.isEmpty() || dates.times().isEmpty()) {
            return figure.column(dates, 0, layout.sampleCount()).column("mass", masses.column(source));
        }
        List<String> all = dates.labels().stream().distinct().sorted().toList();
        figure = figure.column("date", all).withSeriesName("site");
        for (Map.Entry<String, int[]> site : sites.entrySet()) {
            double[] values = new double[all.size()];
            Arrays.fill(values, Double.NaN);
            Arrays.stream(site.getValue())
                    .forEach(sample ->
                            values[Collections.binarySearch(all, dates.label(sample))] = masses.get(sample, source));
            figure = figure.column(site.getKey(), values);
        }
        return figure;
    }

    private List<Table> cycles(List<LocalDateTime> times) {
        return Stream.of(
                        cycle("hour", i -> times.get(i).getHour(), Integer::toString),
                        cycle(
                                "weekday",
                                i -> times.get(i).getDayOfWeek().getValue(),
                                day -> DayOfWeek.of(day).getDisplayName(TextStyle.SHORT, Locale.ENGLISH)),
                        cycle("season", i -> times.get(i).getMonthValue() % 12 / 3, SEASONS::get))
                .filter(table -> table.rows() > 1 && 2 * table.rows() <= times.size())
                .toList();
    }

    private Table cycle(String kind, IntFunction<Integer> key, IntFunction<String> label) {
        Map<Integer, int[]> groups = new TreeMap<>(Samples.grouped(layout.sampleCount(), key));
        Table table = Table.titled("Mass by " + kind)
                .inSection("Cycles")
                .column(kind, groups.keySet().stream().map(label::apply).toList())
                .as(groups.size() > 7 ? Table.View.LINES : Table.View.BARS, Units.label("mean mass", unit));
        for (int r = 0; r < factors.rank(); r++) {
            double[] own = masses.column(r);
            table = table.column(
                    settings.sourceLabel(r),
                    groups.values().stream()
                            .mapToDouble(members -> Arrays.stream(members)
                                    .mapToDouble(i -> own[i])
                                    .average()
                                    .orElseThrow())
                            .toArray());
        }
        return table;
    }

    private List<Table> pairs() {
        List<Table> figures = new ArrayList<>();
        for (int r = 0; r < factors.rank() && factors.rank() <= MOST_SOURCES_IN_PAIR_PLOTS; r++) {
            for (int s = r + 1; s < factors.rank(); s++) {
                figures.add(
                        Table.titled("Source " + (s + 1) + " against " + (r + 1))
                                .inSection("G-space")
                                .column(Units.label(settings.sourceLabel(r), unit), masses.column(r))
                                .column(settings.sourceLabel(s), masses.column(s))
                                .as(Table.View.SCATTER, Units.label(settings.sourceLabel(s), unit))
                                .asFigure()
                                .withCaption(
                                        "Each dot is a sample. An edge that slants away from an axis, with no dots beyond it, hints that the two sources need rotating."));
            }
        }
        return figures;
    }

    private static Table histogram(Table residuals) {
        double[] percent = new double[2 * BINS_EACH_SIDE];
        double[] all = residuals.columns().stream()
                .skip(1)
                .flatMapToDouble(column -> IntStream.range(0, column.size()).mapToDouble(column::number))
                .filter(Double::isFinite)
                .toArray();
        for (double r : all) {
            percent[(int) Math.max(0, Math.min(percent.length - 1, Math.floor(r / BIN_WIDTH) + BINS_EACH_SIDE))] +=
                    100.0 / all.length;
        }
        return Table.titled(residuals.title().replaceFirst("^Scaled residuals", "Histogram"))
                .inSection(ResidualTables.SCALED)
                .column(
                        "(observed − fitted) / uncertainty",
                        IntStream.range(-BINS_EACH_SIDE, BINS_EACH_SIDE)
                                .mapToDouble(bin -> (bin + 0.5) * BIN_WIDTH)
                                .toArray())
                .column("cells (%)", percent)
                .as(Table.View.BARS, "cells (%)")
                .asFigure()
                .withGuide(new Table.Guide(-ResidualTables.LARGE_RESIDUAL, 0, 0, 1))
                .withGuide(new Table.Guide(ResidualTables.LARGE_RESIDUAL, 0, 0, 1))
                .withCaption(
                        "A well-fitted species is symmetric, and lies between the guides at ±3. The outermost bars hold all that lies beyond them.");
    }

    private Table againstFitted(Table table) {
        Table figure = Table.titled(table.title().replaceFirst("^" + ResidualTables.AGAINST, "Fit of"))
                .inSection(ResidualTables.AGAINST);
        for (Table.Column column : table.columns()) {
            figure = figure.column(
                    Units.label(column.name(), unit),
                    IntStream.range(0, column.size())
                            .mapToDouble(column::number)
                            .toArray());
        }
        return figure.as(Table.View.SCATTER, Units.label("observed", unit))
                .withGuide(new Table.Guide(0, 0, 1, 1))
                .withCaption("The dashed line is 1:1.")
                .asFigure();
    }
}
