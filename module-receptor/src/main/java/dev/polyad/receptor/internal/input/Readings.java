package dev.polyad.receptor.internal.input;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A table's concentrations, uncertainties and detection limits, lined up and in one unit. The matrices are sample × channel. */
final class Readings {
    /** Beyond this, squares and their products would leave the range of a double. */
    static final double LARGEST_MAGNITUDE = 1e50;

    /** A species that was converted has lost any unit in its name. */
    final Layout layout;

    final Units units;
    final Matrix values;
    final Matrix uncertainties;
    /** By species; NaN where it is not known. */
    final double[] limits;

    private final Dataset data;

    /** The unit is the one to convert to, or empty for the table's usual one. */
    Readings(Dataset data, Parameters parameters, Settings settings, String unit) {
        this.data = data;
        Layout read = Layout.of(data);
        List<String> species = read.species().labels();
        units = new Units(data, species, unit);
        values = values(read, parameters.reals("missing"));
        limits = species.stream()
                .mapToDouble(name -> settings.detectionLimits().getOrDefault(name, Double.NaN))
                .toArray();
        uncertainties = uncertainties(read);
        double[] factors =
                IntStream.range(0, species.size()).mapToDouble(units::factor).toArray();
        layout = read.with(Axis.of(
                read.species().name(),
                IntStream.range(0, factors.length)
                        .mapToObj(i -> factors[i] == 1 ? species.get(i) : Units.without(species.get(i)))
                        .toList()));
    }

    InvalidInputException refusal(String cause) {
        return refusal(data, cause);
    }

    static InvalidInputException refusal(Dataset data, String cause) {
        return new InvalidInputException(data.source().map(path -> path + ": ").orElse("") + cause);
    }

    private Matrix values(Layout read, double[] codes) {
        Matrix readings = read.flatten(data.tensor().toDense());
        double[] x = readings.data();
        for (int i = 0; i < x.length; i++) {
            for (double code : codes) {
                x[i] = x[i] == code ? Double.NaN : x[i];
            }
            if (Math.abs(x[i]) > LARGEST_MAGNITUDE) {
                throw refusal(
                        "the concentration of " + read.cell(i) + " is " + x[i] + "; the limit is " + LARGEST_MAGNITUDE);
            }
        }
        return readings;
    }

    private Matrix uncertainties(Layout read) {
        if (data.uncertainty().isEmpty()) {
            DenseTensor weights =
                    data.weights().orElseGet(() -> data.tensor().toDense().map(x -> 1));
            return withDetectionLimits(read, read.flatten(weights.map(weight -> 1 / Math.sqrt(weight))));
        }
        Uncertainties file = new Uncertainties(data.uncertainty().get(), read, units);
        Matrix matched = file.of(data, values, limits);
        double[] x = values.data();
        double[] u = matched.data();
        if (IntStream.range(0, x.length).allMatch(i -> Double.isNaN(x[i]) || x[i] == u[i])
                && Arrays.stream(x).distinct().count() > 1) {
            throw file.refusal(
                    "the uncertainties equal the concentrations; where one file holds both, --uncertainty-var names the uncertainties' sheet, column or array");
        }
        withDetectionLimits(read, matched);
        for (int i = 0; i < u.length; i++) {
            if (!Double.isNaN(x[i]) && !(u[i] >= 1 / LARGEST_MAGNITUDE && u[i] <= LARGEST_MAGNITUDE)) {
                throw file.refusal(
                        "the uncertainty of " + read.cell(i) + " is " + (Double.isNaN(u[i]) ? "missing" : u[i])
                                + "; it must be " + (u[i] > 0 ? "from 1e-50 to 1e50" : "positive")
                                + (x[i] < 0 && u[i] < 0
                                        ? ". If " + x[i] + " stands for a missing value, name it with --set missing"
                                        : ""));
            }
        }
        return matched;
    }

    /** A cell that was written as below a limit has that limit, whatever its species' is. */
    private Matrix withDetectionLimits(Layout read, Matrix given) {
        boolean weighted = data.uncertainty().isPresent() || data.weights().isPresent();
        double[] own = data.detectionLimits()
                .filter(any -> weighted)
                .map(read::flatten)
                .map(Matrix::data)
                .orElse(new double[0]);
        for (int i = 0; i < given.data().length; i++) {
            double limit = own.length > 0 && own[i] > 0 ? own[i] : limits[i % read.channels() / read.sizeCount()];
            if (limit > 0 && values.data()[i] <= limit) {
                given.data()[i] = Uncertainties.BELOW_DETECTION * limit;
            }
        }
        return given;
    }

    /** Refuses a column that may label the samples, unless it is listed. */
    void refuseLabels(Predicate<String> isListed) {
        for (int i = 0;
                i < layout.speciesCount()
                        && !layout.hasSizes()
                        && !data.axes().get(layout.speciesMode()).labels().isEmpty();
                i++) {
            String name = layout.species().label(i);
            Optional<String> doubt =
                    isListed.test(name) ? Optional.empty() : ForeignColumns.doubt(values, uncertainties, i);
            if (doubt.isPresent()) {
                throw refusal("the column '" + name + "' " + doubt.get()
                        + ", so it may be no species. Say what it is, as with --column-roles '" + name
                        + "=id' (or site, or date), or list it as strong in the settings file");
            }
        }
    }

    /** Brings every species that has a unit of the common kind to the common unit. */
    void convert(boolean weighted, Findings.Builder findings) {
        double[] factors =
                IntStream.range(0, limits.length).mapToDouble(units::factor).toArray();
        List<String> converted = IntStream.range(0, factors.length)
                .filter(i -> factors[i] != 1)
                .mapToObj(layout.species()::label)
                .toList();
        if (!converted.isEmpty()) {
            values.scaleColumns(layout.byChannel(factors));
            if (weighted) {
                uncertainties.scaleColumns(layout.byChannel(factors));
            }
            Arrays.setAll(limits, i -> limits[i] * factors[i]);
            findings.note("Converted to " + units.name() + ": " + Names.some(converted) + ".");
        }
    }
}
