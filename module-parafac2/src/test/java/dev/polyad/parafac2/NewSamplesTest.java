package dev.polyad.parafac2;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.model.Parafac2;
import dev.polyad.model.Parafac2Model;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class NewSamplesTest {
    private static final Polyad POLYAD = Polyad.load();

    private static Parafac2Model planted(Planted planted, Matrix root, Matrix loadings, Matrix scores, int shortest) {
        List<Matrix> profiles = IntStream.range(0, scores.rows())
                .mapToObj(k ->
                        Matrices.multiply(Factorizations.orthonormalize(planted.normal(shortest + 2 * k, 3)), root))
                .toList();
        return Parafac2Model.of(new double[] {5, 3, 2}, scores, profiles, loadings);
    }

    private static List<Matrix> samples(Parafac2Model model) {
        return IntStream.range(0, model.scores().rows())
                .mapToObj(k -> Matrix.of(Tensors.slice(model.reconstruct(), 0, k))
                        .rowRange(0, model.profiles(k).rows()))
                .toList();
    }

    @Property(tries = 12, seed = "21")
    void samplesOfOtherLengthsGetTheirScores(@ForAll long seed, @ForAll boolean gaps) {
        Planted planted = Planted.seed(seed);
        Matrix root = planted.collinear(4, 3, 0.4);
        root = Products.transposeMultiply(Factorizations.orthonormalize(root), root);
        Matrix loadings = planted.normal(14, 3);
        ModelFile file = POLYAD.family("parafac2").toFile(planted(planted, root, loadings, planted.uniform(6, 3), 10));
        Parafac2Model others = planted(
                planted,
                root,
                loadings,
                Matrix.of(planted.uniform(3, 3).asTensor().map(score -> score + 0.2)),
                25);
        Dataset data = Parafac2.stack(samples(others));
        ModelFile scored = POLYAD.project(
                file, data.withTensor(planted.withMissing(data.tensor().toDense(), gaps ? 0.1 : 0)));
        assertArrayEquals(
                others.scores().data(),
                POLYAD.model(scored, Parafac2Model.class).scores().data(),
                1e-7);
        assertEquals(0, scored.findings().metric("relativeError"), 1e-8);
        assertEquals(2, scored.formatVersion());
    }

    @Test
    void aBlankScoresZeroAndAForeignSampleIsWarnedOf() {
        Planted planted = Planted.seed(1);
        List<Matrix> fitted =
                samples(planted(planted, planted.uniform(3, 3), planted.normal(14, 3), planted.uniform(8, 3), 10));
        ModelFile file = POLYAD.toFile(POLYAD.fit(Parafac2.stack(fitted), Parafac2.rank(3)));
        ModelFile blank = POLYAD.project(file, Dataset.of(Matrix.zeros(7, 14).asTensor()));
        assertArrayEquals(
                new double[3], POLYAD.model(blank, Parafac2Model.class).scores().data(), 0);
        List<String> warnings = POLYAD.project(file, Parafac2.stack(List.of(fitted.get(0), planted.normal(9, 14))))
                .findings()
                .warnings();
        assertEquals(1, warnings.size(), warnings.toString());
        assertTrue(warnings.get(0).startsWith("Sample 1 has over"), warnings.get(0));
    }
}
