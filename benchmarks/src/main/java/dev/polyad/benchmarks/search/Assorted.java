package dev.polyad.benchmarks.search;

import dev.polyad.benchmarks.blocks.Problems;
import dev.polyad.benchmarks.experiments.PaperTensors;
import dev.polyad.data.Dataset;
import dev.polyad.model.BlockTerms;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.model.Tucker;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.List;

/** Further kinds, on which nothing was tuned. */
final class Assorted {
    private Assorted() {}

    static List<Kind> all() {
        return List.of(
                Kind.planted(
                        "Order 5, 7⁵, cosine 0.8, 30% missing",
                        random -> random.collinearCp(4, 0.8, 7, 7, 7, 7, 7), Kind.spoilt(0.02, 0.3), Cp.rank(4)),
                Kind.planted(
                        "Rank 9 above every size, 7x6x8",
                        random -> random.cp(9, 7, 6, 8),
                        Kind.spoilt(0.01, 0),
                        Cp.rank(9)),
                Kind.planted(
                        "Weights down to 0.02, 85% missing, 40³",
                        random -> Kind.unitNormal(random, 4, 0.02, 40, 40, 40), Kind.spoilt(0.003, 0.85), Cp.rank(4)),
                Kind.planted(
                        "Weights down to 1e-3, 20% missing, 60³",
                        random -> Kind.unitNormal(random, 6, 1e-3, 60, 60, 60), Kind.spoilt(1e-4, 0.2), Cp.rank(6)),
                Kind.planted(
                        "A corner missing, nonnegative, 70x60x50",
                        random -> random.nonnegativeCp(6, 70, 60, 50),
                        (random, clean) -> Dataset.of(
                                Kind.without(random.noisy(clean, 0.01), index -> index[0] + index[1] + index[2] < 70)),
                        Cp.rank(6).nonnegative()),
                Kind.planted(
                        "Overlapping peaks, two scatter masks, 90x50x35",
                        Assorted::spectra,
                        (random, clean) -> Dataset.of(Kind.without(
                                random.noisy(clean, 0.01),
                                index -> index[1] < index[2] / 2 + (index[0] % 2 == 0 ? 2 : 5))),
                        Cp.rank(5).nonnegative()),
                Kind.planted(
                        "Uncertainties over two decades, 60³",
                        random -> random.cp(5, 60, 60, 60),
                        Assorted::unevenNoise,
                        Cp.rank(5)),
                Kind.planted(
                        "Cosine 0.97, 40³",
                        random -> random.collinearCp(5, 0.97, 40, 40, 40),
                        Kind.spoilt(0.001, 0),
                        Cp.rank(5)),
                Kind.planted(
                        "Tucker 4,3,5, 70% missing, 25³",
                        random -> TuckerModel.of(
                                random.tensor(4, 3, 5),
                                random.normal(25, 4),
                                random.normal(25, 3),
                                random.normal(25, 5)),
                        Kind.spoilt(0.05, 0.7),
                        Tucker.ranks(4, 3, 5)),
                Kind.planted(
                        "Block terms, 10% missing, 55³",
                        random -> Problems.blockTerms(random, random::normal, "55x55x55", "2x2x1,3x3x1,2x2x2"),
                        Kind.spoilt(0.05, 0.1),
                        BlockTerms.ranks("2x2x1,3x3x1,2x2x2")));
    }

    private static CpModel spectra(Planted random) {
        return CpModel.of(random.uniform(90, 5), peaks(random, 50), peaks(random, 35));
    }

    private static Matrix peaks(Planted random, int rows) {
        return PaperTensors.peaks(
                rows,
                0.2,
                Arrays.stream(random.uniform(1, 5).data())
                        .map(u -> 0.2 + 0.7 * u)
                        .toArray());
    }

    private static Dataset unevenNoise(Planted random, DenseTensor clean) {
        int[] sizes = clean.shape().sizes();
        DenseTensor deviations = random.uniform((int) clean.shape().cells(), 1)
                .asTensor()
                .reshape(clean.shape())
                .map(u -> 0.1 * Math.pow(100, u));
        DenseTensor values = Tensors.hadamard(deviations, random.tensor(sizes));
        for (long cell = 0; cell < clean.shape().cells(); cell++) {
            values.setFlat(cell, values.getFlat(cell) + clean.getFlat(cell));
        }
        return Dataset.of(values).withUncertainty(Dataset.of(deviations));
    }
}
