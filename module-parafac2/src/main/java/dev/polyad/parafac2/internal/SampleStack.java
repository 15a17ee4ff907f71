package dev.polyad.parafac2.internal;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.Parafac2;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Checks matrices against each other as they were read, and makes one labelled, padded array of them. */
final class SampleStack {
    /** The table of each sample's own labels along the varying mode, where those differ. */
    private static final String ROW_LABELS = "Row labels";

    /** Numbers as labels are the same within this share, which allows for single precision. */
    private static final double COORDINATE_TOLERANCE = 1e-6;

    private final Path source;
    private final String remedy;
    private final Map<String, Sample> samples = new LinkedHashMap<>();
    private final Findings.Builder findings = Findings.builder();

    /** A matrix, with the name of its file or array for messages. */
    private record Sample(String label, String origin, Matrix values, Axis rows, Axis columns, Findings findings) {}

    /** Takes what to advise where a matrix seems to be no sample. */
    SampleStack(Path source, String remedy) {
        this.source = source;
        this.remedy = remedy;
    }

    void add(String label, String origin, Dataset data) {
        if (data.shape().order() != 2) {
            throw refusal(origin + " has shape " + data.shape() + ", but a sample is a matrix; " + remedy);
        } else if (!(data.tensor() instanceof DenseTensor values)) {
            throw refusal(origin + " is sparse or complex, but a sample is a dense matrix of real numbers");
        } else {
            Sample earlier = samples.putIfAbsent(
                    label,
                    new Sample(
                            label,
                            origin,
                            Matrix.of(values),
                            data.axes().get(0),
                            data.axes().get(1),
                            data.findings()));
            if (earlier != null) {
                throw refusal(
                        earlier.origin + " and " + origin + " would both be the sample '" + label + "'; keep one");
            }
        }
    }

    void warn(String text) {
        findings.warn(text);
    }

    private InvalidInputException refusal(String cause) {
        return new InvalidInputException(source + ": " + cause);
    }

    /** Takes the options that the samples were read with, and the names of what else their source holds. */
    Dataset toDataset(Choice choice, List<String> passedOver) {
        List<Sample> all = List.copyOf(samples.values());
        requireSameWidth(all);
        findings.note("Read " + all.size() + (all.size() == 1 ? " sample: " : " samples: ")
                + Layout.listed(List.copyOf(samples.keySet())) + "."
                + (passedOver.isEmpty() ? "" : " Left out: " + Layout.listed(passedOver) + "."));
        remarks(all, Findings::warnings).forEach(findings::warn);
        remarks(all, Findings::notes).forEach(findings::note);
        List<Axis> axes = List.of(Axis.of("sample", List.copyOf(samples.keySet())), varying(all), shared(all));
        Dataset data = Parafac2.stack(all.stream().map(Sample::values).toList())
                .withAxes(axes)
                .withFindings(findings.build())
                .withSource(source);
        return choice.values().isEmpty()
                ? data
                : data.withProvenance(
                        "readWith", choice.toString().substring(choice.id().length() + 1));
    }

    /** What the formats said, once for all the samples that they said it of. */
    private static List<String> remarks(List<Sample> all, Function<Findings, List<String>> kind) {
        Map<String, List<String>> origins = new LinkedHashMap<>();
        for (Sample sample : all) {
            kind.apply(sample.findings)
                    .forEach(text -> origins.computeIfAbsent(text, any -> new ArrayList<>())
                            .add(sample.origin));
        }
        return origins.entrySet().stream()
                .map(remark ->
                        (remark.getValue().size() == all.size() ? "Every sample" : Layout.listed(remark.getValue()))
                                + ": " + remark.getKey())
                .toList();
    }

    /** The first sample that has what most have, so that a complaint names the odd one. */
    private static Sample typical(List<Sample> all, Function<Sample, Object> trait) {
        Map<Object, Long> counts = all.stream().collect(Collectors.groupingBy(trait, Collectors.counting()));
        return all.stream()
                .min(Comparator.comparingLong(sample -> -counts.getOrDefault(trait.apply(sample), 0L)))
                .orElseThrow();
    }

    private void requireSameWidth(List<Sample> all) {
        Sample usual = typical(all, sample -> sample.values.columns());
        for (Sample sample : all) {
            if (sample.values.columns() != usual.values.columns()) {
                String advice;
                if (all.stream().allMatch(other -> other.values.rows() == usual.values.rows())) {
                    advice = "all have the same rows, so they seem to be transposed";
                } else if (sample.values.rows() == usual.values.columns()) {
                    advice = sample.origin + " seems to be transposed";
                } else {
                    advice = "transpose samples that vary in their columns, or " + remedy;
                }
                throw refusal(sample.origin + " is " + size(sample) + " and " + usual.origin + " is " + size(usual)
                        + ", but samples must share their columns and may differ only in their rows; " + advice);
            }
        }
    }

    private static String size(Sample sample) {
        return sample.values.rows() + "x" + sample.values.columns();
    }

    private Axis shared(List<Sample> all) {
        List<Sample> labelled = all.stream()
                .filter(sample -> !sample.columns.labels().isEmpty())
                .toList();
        if (labelled.isEmpty()) {
            return all.get(0).columns;
        }
        Sample usual = typical(labelled, sample -> sample.columns.labels());
        for (Sample sample : labelled) {
            int column = firstDifference(sample.columns, usual.columns);
            if (column >= 0) {
                throw refusal(
                        "column " + (column + 1) + " is '" + sample.columns.label(column) + "' in " + sample.origin
                                + " but '" + usual.columns.label(column) + "' in " + usual.origin
                                + "; samples must share their columns, so put them on one grid, or transpose them if they share their rows");
            }
        }
        if (labelled.size() < all.size()) {
            findings.warn("The columns have no labels in "
                    + Layout.listed(all.stream()
                            .filter(sample -> sample.columns.labels().isEmpty())
                            .map(Sample::origin)
                            .toList())
                    + ", and were taken to be those of " + usual.origin + ".");
        }
        return usual.columns;
    }

    /** Among the labels of the first axis, which is not the longer; −1 if there is none. */
    private static int firstDifference(Axis axis, Axis other) {
        Optional<double[]> mine = axis.coordinates();
        Optional<double[]> theirs = other.coordinates();
        return IntStream.range(0, axis.labels().size())
                .filter(i -> (mine.isPresent() && theirs.isPresent())
                        ? Math.abs(mine.get()[i] - theirs.get()[i]) > COORDINATE_TOLERANCE * Math.abs(theirs.get()[i])
                        : !axis.label(i).strip().equals(other.label(i).strip()))
                .findFirst()
                .orElse(-1);
    }

    /** The longest sample's labels if all agree with them. Otherwise rows are counted, and a table keeps the labels. */
    private Axis varying(List<Sample> all) {
        Axis longest = all.stream()
                .max(Comparator.comparingInt(sample -> sample.values.rows()))
                .orElseThrow()
                .rows;
        if (all.stream().anyMatch(sample -> sample.rows.labels().isEmpty())) {
            return Axis.plain();
        } else if (all.stream().allMatch(sample -> firstDifference(sample.rows, longest) < 0)) {
            return longest;
        }
        Table table = Table.titled(ROW_LABELS)
                .column(
                        "sample",
                        all.stream()
                                .flatMap(sample -> sample.rows.labels().stream().map(any -> sample.label))
                                .toList());
        List<String> labels =
                all.stream().flatMap(sample -> sample.rows.labels().stream()).toList();
        findings.note("The samples label their rows differently, so plots count the rows. Exports have the labels in"
                        + " the table '" + ROW_LABELS + "'.")
                .table(table.column(
                                Axis.of(longest.name().isEmpty() ? "label" : longest.name(), labels), 1, labels.size())
                        .forExportOnly());
        return Axis.plain();
    }
}
