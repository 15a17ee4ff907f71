package dev.polyad.cli.command;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.cli.command.DataFiles.Located;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Format;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The data of a fit: the input with its mask, weights or uncertainties, centred and scaled as asked. */
final class FitInput {
    private static final String ON_DISK = "npy-blocks";
    private static final String MASK_SENSE = "True means missing here; TensorLy's masks are the other way round.";

    private final Call call;
    private final DataFiles files;
    private final Located input;
    private final Optional<Located> mask;
    private final Optional<Located> weights;
    private final Optional<Located> uncertainty;
    private final List<Integer> centred;
    private final List<Integer> scaled;

    FitInput(Call call, DataFiles files, String name) {
        this.call = call;
        this.files = files;
        input = files.input(name);
        mask = files.companion("mask");
        weights = files.companion("weights");
        uncertainty = files.companion("uncertainty");
        centred = modes("center");
        scaled = modes("scale");
    }

    static void declare(Usage usage) {
        usage.section("Data")
                .option("mask", "FILE", "True at the missing cells, the reverse of TensorLy's. NaN is always missing.")
                .option("weights", "FILE", "What each cell's squared residual is multiplied by.")
                .option("uncertainty", "FILE", "Each cell's standard uncertainty.")
                .option("mask-var", "NAME", "Which array of the mask's file, where it holds several.")
                .option("weights-var", "NAME", "The same for the weights.")
                .option("uncertainty-var", "NAME", "The same for the uncertainties.")
                .option(
                        "groups",
                        "NAMES",
                        "Samples that a split-half check keeps together: one group name for each, separated by commas, or a regular expression whose match in a sample's label names its group.")
                .option("center", "MODE,...", "Subtract the mean across these modes, counted from 0.")
                .option("scale", "MODE,...", "Then scale each slice of these modes to a root mean square of 1.");
        DataFiles.declareInputFormat(usage);
    }

    Dataset read() {
        Dataset data = files.read(leftToWorkers() ? new Located(input.path(), Choice.parse(ON_DISK)) : input);
        data = attach(data, "mask", mask, FitInput::masked);
        data = attach(
                data,
                "weights",
                weights,
                (base, read) -> base.withWeights(read.tensor().toDense()));
        data = attach(data, "uncertainty", uncertainty, Dataset::withUncertainty);
        if (call.has("groups")) {
            data = data.withGroups(groups(call.text("groups").orElseThrow(), data));
        }
        for (int mode : centred) {
            data = data.centeredAcross(mode);
        }
        for (int mode : scaled) {
            data = data.scaledWithin(mode);
        }
        return data;
    }

    private static List<String> groups(String text, Dataset data) {
        List<String> names = List.of(text.split(",", -1));
        int samples = data.shape().size(0);
        if (names.size() == samples) {
            return names.stream().map(String::strip).toList();
        }
        String neither = "--groups is neither " + samples + " names, one for each sample, nor a regular expression ";
        Pattern pattern;
        try {
            pattern = Pattern.compile(text);
        } catch (PatternSyntaxException e) {
            throw new InvalidInputException(neither + "(" + e.getDescription() + ")", e);
        }
        return IntStream.range(0, samples)
                .mapToObj(data.axes().get(0)::label)
                .map(label -> pattern.matcher(label)
                        .results()
                        .findFirst()
                        .orElseThrow(
                                () -> new InvalidInputException(neither + "that matches the label '" + label + "'"))
                        .group())
                .toList();
    }

    /** Whether this process will not hold the values. */
    boolean staysOnDisk() {
        return leftToWorkers() || input.format().id().equals(ON_DISK);
    }

    /** Workers can take a plain .npy block by block, so that this process never holds it. */
    private boolean leftToWorkers() {
        return call.has("workers")
                && DataFiles.hasExtension(input.path(), "npy")
                && input.format().equals(Choice.auto())
                && Stream.of("mask", "weights", "uncertainty", "center", "scale")
                        .noneMatch(call::has)
                && call.polyad().registry().find(Format.class, "", ON_DISK).isPresent();
    }

    private Dataset attach(Dataset data, String option, Optional<Located> file, BinaryOperator<Dataset> combine) {
        if (file.isEmpty()) {
            return data;
        }
        Dataset companion = readCompanion(option, file.get());
        return DataFiles.naming(file.get().path(), () -> combine.apply(data, companion));
    }

    /** A format knows its choice of array only as --var, which is the input's. */
    private Dataset readCompanion(String option, Located file) {
        try {
            return files.read(file);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    String.valueOf(e.getMessage()).replace("with --var", "with --" + option + "-var"), e);
        }
    }

    private static Dataset masked(Dataset data, Dataset mask) {
        DenseTensor flags = mask.tensor().toDense();
        Dataset masked = data.withMask(flags);
        long hidden = count(flags, flag -> flag == 1);
        long cells = data.shape().cells();
        String hides = "mask hides " + hidden + " of the " + cells + " cells";
        DoublePredicate informative = value -> Math.abs(value) > 0;
        if (count(masked.tensor(), informative) == 0 && count(data.tensor(), informative) > 0) {
            throw new InvalidInputException("the " + hides + " and leaves nothing to fit. " + MASK_SENSE);
        }
        return hidden > cells / 2
                ? masked.withFindings(Findings.builder()
                        .warn("The " + hides + ". " + MASK_SENSE)
                        .build())
                : masked;
    }

    /** How many of the stored values of a tensor in memory pass a test. */
    static long count(Tensor tensor, DoublePredicate test) {
        long count = 0;
        for (double[] block : tensor instanceof SparseTensor sparse
                ? List.of(sparse.values())
                : tensor.toDense().blocks()) {
            for (double value : block) {
                count += test.test(value) ? 1 : 0;
            }
        }
        return count;
    }

    private List<Integer> modes(String option) {
        return call.text(option).stream()
                .flatMap(list -> Arrays.stream(list.split(",", -1)))
                .map(mode -> Call.number(option, mode, "modes, such as 0 or 0,2", Integer::valueOf))
                .toList();
    }
}
