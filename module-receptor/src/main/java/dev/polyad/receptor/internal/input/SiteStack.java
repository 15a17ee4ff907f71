package dev.polyad.receptor.internal.input;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Turns a mode of sites into further samples, as a long table of several sites needs. */
final class SiteStack {
    private final int site;
    private final int time;

    private SiteStack(int site, int time) {
        this.site = site;
        this.time = time;
    }

    /** Nothing unless the data have a mode of sites and one of dates or samples. A name, if given, is that of the sites' axis. */
    private static Optional<SiteStack> of(Dataset data, String name) {
        List<Axis> axes = data.axes();
        OptionalInt site = IntStream.range(0, axes.size())
                .filter(mode -> name.isEmpty()
                        ? Samples.SITE.matcher(axes.get(mode).name()).find()
                        : axes.get(mode).name().equalsIgnoreCase(name))
                .findFirst();
        OptionalInt time = IntStream.range(0, axes.size())
                .filter(mode -> mode != site.orElse(mode) && Layout.couldBeSamples(axes.get(mode)))
                .findFirst();
        return axes.size() > 2 && time.isPresent()
                ? Optional.of(new SiteStack(site.orElseThrow(), time.getAsInt()))
                : Optional.empty();
    }

    /** The data and their uncertainties with a sample for each site and date that has a reading; as they are if they have no sites. */
    static Dataset stacked(Dataset data, Parameters parameters) {
        String name = parameters.isGiven("sites") ? parameters.text("sites") : "";
        SiteStack stack = of(data, name).orElse(null);
        if (stack == null) {
            if (!name.isEmpty() && !name.equals("none")) {
                throw new InvalidInputException(
                        "sites=" + name + " needs an axis of that name, beside those of the dates and the species");
            }
            return name.isEmpty() ? data.withFindings(Layout.doubtOfSizes(data)) : data;
        }
        Dataset all = stack.apply(data);
        DenseTensor values = all.tensor().toDense();
        int[] measured = IntStream.range(0, values.shape().size(0))
                .filter(sample -> Arrays.stream(Tensors.slice(values, 0, sample).toArray())
                        .anyMatch(x -> !Double.isNaN(x)))
                .toArray();
        Dataset kept = measured.length == 0 ? all : all.select(0, measured);
        Set<String> unmeasured = new HashSet<>(all.axes().get(0).labels());
        kept.axes().get(0).labels().forEach(unmeasured::remove);
        return kept.withUncertainty(data.uncertainty()
                        .map(file -> of(file, name)
                                .map(own -> without(own.apply(file), unmeasured))
                                .orElse(file))
                        .orElse(null))
                .withFindings(Findings.builder()
                        .note("'" + data.axes().get(stack.site).name() + "' was taken as the site: "
                                + Names.some(data.axes().get(stack.site).labels())
                                + ". The sites' samples are stacked.")
                        .build());
    }

    private static Dataset without(Dataset data, Set<String> samples) {
        return data.select(
                0,
                IntStream.range(0, data.shape().size(0))
                        .filter(i -> !samples.contains(data.axes().get(0).label(i)))
                        .toArray());
    }

    private Dataset apply(Dataset data) {
        int[] order = IntStream.concat(
                        IntStream.of(site, time),
                        IntStream.range(0, data.shape().order()).filter(mode -> mode != site && mode != time))
                .toArray();
        int sites = data.shape().size(site);
        int times = data.shape().size(time);
        Shape shape = Shape.of(IntStream.concat(
                        IntStream.of(Math.multiplyExact(sites, times)),
                        Arrays.stream(order).skip(2).map(data.shape()::size))
                .toArray());
        UnaryOperator<DenseTensor> stack =
                array -> Tensors.permute(array, order).reshape(shape);
        Axis dates = data.axes().get(time);
        List<Axis> axes = new ArrayList<>(List.of(Axis.of(
                (sites > 1 ? "site " : "") + (dates.times().isPresent() ? "date" : "sample"),
                IntStream.range(0, sites * times)
                        .mapToObj(i -> (sites > 1 ? data.axes().get(site).label(i / times) + " " : "")
                                + dates.label(i % times)
                                        .replace(' ', dates.times().isPresent() ? 'T' : '_'))
                        .toList())));
        Arrays.stream(order).skip(2).mapToObj(data.axes()::get).forEach(axes::add);
        Dataset result =
                Dataset.of(stack.apply(data.tensor().toDense())).withAxes(axes).withFindings(data.findings());
        result = data.weights().map(stack).map(result::withWeights).orElse(result);
        result = data.detectionLimits()
                .map(stack)
                .map(result::withDetectionLimits)
                .orElse(result);
        for (Map.Entry<String, String> entry : data.provenance().entrySet()) {
            result = result.withProvenance(entry.getKey(), entry.getValue());
        }
        return data.source().map(result::withSource).orElse(result);
    }
}
