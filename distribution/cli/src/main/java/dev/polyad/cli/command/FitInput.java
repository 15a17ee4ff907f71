package dev.polyad.cli.command;

import dev.polyad.Choice;
import dev.polyad.cli.command.DataFiles.Located;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Format;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** The data of a fit: the input with its mask, weights or uncertainties, centred and scaled as asked. */
final class FitInput {
    private static final String ON_DISK = "npy-blocks";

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
        mask = call.path("mask").map(files::companion);
        weights = call.path("weights").map(files::companion);
        uncertainty = call.path("uncertainty").map(files::companion);
        centred = modes("center");
        scaled = modes("scale");
    }

    static void declare(Usage usage) {
        usage.section("Data")
                .option("mask", "FILE", "An array that is true at the missing cells. NaN is always missing.")
                .option("weights", "FILE", "What each cell's squared residual is multiplied by.")
                .option("uncertainty", "FILE", "Each cell's standard uncertainty.")
                .option("center", "MODE,...", "Subtract the mean across these modes, counted from 0.")
                .option("scale", "MODE,...", "Then scale each slice of these modes to a root mean square of 1.");
        DataFiles.declareInputFormat(usage);
    }

    Dataset read() {
        Dataset data = files.read(staysOnDisk() ? new Located(input.path(), Choice.parse(ON_DISK)) : input);
        data = attach(data, mask, (base, read) -> base.withMask(read.tensor().toDense()));
        data = attach(
                data, weights, (base, read) -> base.withWeights(read.tensor().toDense()));
        data = attach(data, uncertainty, Dataset::withUncertainty);
        for (int mode : centred) {
            data = data.centeredAcross(mode);
        }
        for (int mode : scaled) {
            data = data.scaledWithin(mode);
        }
        return data;
    }

    /** Workers can take a plain .npy block by block, so that this process never holds it. */
    private boolean staysOnDisk() {
        return call.has("workers")
                && DataFiles.hasExtension(input.path(), "npy")
                && input.format().equals(Choice.auto())
                && Stream.of("mask", "weights", "uncertainty", "center", "scale")
                        .noneMatch(call::has)
                && call.polyad().registry().find(Format.class, "", ON_DISK).isPresent();
    }

    private Dataset attach(Dataset data, Optional<Located> file, BinaryOperator<Dataset> combine) {
        if (file.isEmpty()) {
            return data;
        }
        Dataset companion = files.read(file.get());
        return DataFiles.naming(file.get().path(), () -> combine.apply(data, companion));
    }

    private List<Integer> modes(String option) {
        return call.text(option).stream()
                .flatMap(list -> Arrays.stream(list.split(",", -1)))
                .map(mode -> Call.number(option, mode, "modes, such as 0 or 0,2", Integer::valueOf))
                .toList();
    }
}
