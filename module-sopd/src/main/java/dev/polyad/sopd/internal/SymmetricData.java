package dev.polyad.sopd.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds, checks or imposes the symmetry of the user's data. */
final class SymmetricData {
    static final String SYMMETRIZE = "symmetrize";

    private SymmetricData() {}

    static Dataset prepare(Dataset data, Parameters parameters) {
        if (!parameters.isGiven(Symmetry.SETTING)) {
            if (parameters.flag(SYMMETRIZE)) {
                throw new InvalidInputException(
                        "symmetrize needs the modes to average over; name them, as in --symmetric 0,1");
            }
            return detect(data);
        }
        Symmetry symmetry = Symmetry.parse(parameters.text(Symmetry.SETTING), data.shape());
        Asymmetry worst = Collections.max(
                Asymmetry.measure(data, Optional.of(symmetry)), Comparator.comparingDouble(Asymmetry::size));
        Findings.Builder findings = Findings.builder().metric("asymmetry", worst.size());
        if (parameters.flag(SYMMETRIZE) && worst.size() > 0) {
            findings.note("The data were symmetrised, and the error refers to the result. Before that, " + worst + ".");
            return data.withTensor(symmetrized(data, symmetry)).withFindings(findings.build());
        }
        if (!worst.isRounding()) {
            throw new InvalidInputException("the data are not symmetric in modes " + symmetry + ": " + worst
                    + "; to fit their symmetric part, add --set symmetrize=true");
        }
        return data.withFindings(findings.build());
    }

    private static Dataset detect(Dataset data) {
        List<Asymmetry> pairs = Asymmetry.measure(data, Optional.empty()).stream()
                .filter(Asymmetry::tested)
                .toList();
        int[] leaders = IntStream.range(0, data.shape().order()).toArray();
        double largest = 0;
        for (Asymmetry pair : pairs) {
            if (pair.isRounding()) {
                leaders[pair.second()] = leaders[pair.first()];
                largest = Math.max(largest, pair.size());
            }
        }
        Symmetry symmetry = new Symmetry(leaders);
        if (symmetry.isTrivial()) {
            throw new InvalidInputException("no symmetry was found in the " + data.shape() + " tensor: "
                    + pairs.stream()
                            .min(Comparator.comparingDouble(Asymmetry::size))
                            .map(pair -> "at best, " + pair + "; to fit the symmetric part, add --symmetric "
                                    + pair.first() + "," + pair.second() + " --set symmetrize=true")
                            .orElse("no two modes have one size and mirrored cells to compare")
                    + "; for a model without symmetry, fit cp");
        }
        return data.withFindings(Findings.builder()
                .metric("asymmetry", largest)
                .note("Detected symmetry in modes " + symmetry.toString().replace(";", " and in modes ")
                        + ", so each term is " + symmetry.pattern() + ".")
                .table(symmetry.asTable())
                .build());
    }

    /** Each observed cell becomes the weighted mean of its mirror images, which leaves the best symmetric model as it was. */
    static DenseTensor symmetrized(Dataset data, Symmetry symmetry) {
        Shape shape = data.shape();
        DenseTensor values = data.tensor().toDense();
        DenseTensor weights = data.weights()
                .or(() -> data.uncertainty()
                        .filter(uncertainty -> uncertainty.shape().equals(shape))
                        .map(uncertainty -> uncertainty.tensor().toDense().map(u -> 1 / (u * u))))
                .orElse(null);
        DenseTensor sums = DenseTensor.zeros(shape);
        DenseTensor totals = DenseTensor.zeros(shape);
        for (long cell = 0, cells = shape.cells(); cell < cells; cell++) {
            double weight = weights == null ? 1 : weights.getFlat(cell);
            if (Double.isFinite(weight * values.getFlat(cell))) {
                long first = firstImage(shape, cell, symmetry);
                sums.setFlat(first, sums.getFlat(first) + weight * values.getFlat(cell));
                totals.setFlat(first, totals.getFlat(first) + weight);
            }
        }
        // Backwards, since a cell's first image holds its sum until that image's own turn.
        for (long cell = shape.cells() - 1; cell >= 0; cell--) {
            long first = firstImage(shape, cell, symmetry);
            boolean averaged = Double.isFinite(values.getFlat(cell)) && totals.getFlat(first) > 0;
            sums.setFlat(cell, averaged ? sums.getFlat(first) / totals.getFlat(first) : values.getFlat(cell));
        }
        return sums;
    }

    /** The mirror image whose indices ascend within each group. */
    private static long firstImage(Shape shape, long cell, Symmetry symmetry) {
        int[] index = shape.index(cell);
        for (int[] group : symmetry.groups()) {
            for (int a = 0; a < group.length; a++) {
                for (int b = a + 1; b < group.length; b++) {
                    int low = Math.min(index[group[a]], index[group[b]]);
                    index[group[b]] = Math.max(index[group[a]], index[group[b]]);
                    index[group[a]] = low;
                }
            }
        }
        return shape.offset(index);
    }
}
