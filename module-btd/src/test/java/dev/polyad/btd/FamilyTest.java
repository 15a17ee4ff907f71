package dev.polyad.btd;

import static dev.polyad.btd.Problems.POLYAD;
import static dev.polyad.btd.Problems.assertRefused;
import static dev.polyad.btd.Problems.error;
import static dev.polyad.btd.Problems.fit;
import static dev.polyad.btd.Problems.planted;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.BlockTerms;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FamilyTest {
    private static final String RANKS = "2x2x1,3x2x3,2x2x1";
    private final BlockTermModel truth = planted(1, "9x8x7", RANKS, false);
    private final DenseTensor data = truth.reconstruct();

    @Test
    void theManualsExampleFits() {
        Polyad polyad = POLYAD;
        Dataset data = Dataset.of(planted(1, "9x8x7", "2x2x1,3x3x1", false).reconstruct());
        BlockTermModel model = polyad.fit(data, BlockTerms.ranks("2x2x1,3x3x1")).model();
        Matrix loadings = model.term(1).factor(0);
        assertEquals(3, loadings.columns());
    }

    @Test
    void everyStartEndsInTheSameCanonicalArrays() {
        FitResult<BlockTermModel> result = fit(data, BlockTerms.ranks(RANKS));
        BlockTermModel shuffled = BlockTermModel.of(List.of(truth.term(1), truth.term(2), truth.term(0)));
        Map<String, DenseTensor> other = POLYAD.toFile(
                        fit(data, BlockTerms.ranks(RANKS).startFrom(shuffled)))
                .arrays();
        POLYAD.toFile(result)
                .arrays()
                .forEach((name, array) -> assertArrayEquals(
                        array.toArray(), Objects.requireNonNull(other.get(name)).toArray(), 1e-7, name));
        assertEquals(Rank.parse(RANKS), result.model().rank());
        assertTrue(Tensors.norm(result.model().term(0).core())
                > Tensors.norm(result.model().term(2).core()));
        assertArrayEquals(
                Matrix.identity(3).data(),
                Products.gram(result.model().term(1).factor(2)).data(),
                1e-12);
    }

    @Test
    void aModelFileGivesBackTheTensor() {
        ModelFile file = POLYAD.toFile(fit(data, BlockTerms.ranks(RANKS)));
        assertTrue(file.arrays().keySet().containsAll(List.of("core_2", "factor_0_2", "factor_1_0", "factor_2_1")));
        assertEquals(0, error(data, POLYAD.model(file)), 1e-9);
    }

    @Test
    void aStartNeedsOnlyItsFactors() {
        BlockTermModel general = planted(2, "9x8x7", "3x2x3,2x2x2", false);
        Map<String, DenseTensor> arrays = new HashMap<>(POLYAD.family("btd").toArrays(general));
        arrays.keySet().removeIf(name -> name.startsWith("core"));
        FitRequest<BlockTermModel> request =
                BlockTerms.ranks("3x2x3,2x2x2").startFrom(POLYAD.family("btd").fromArrays(arrays));
        assertEquals(0, fit(general.reconstruct(), request.maxIterations(1)).relativeError(), 1e-7);
        arrays.remove("factor_1_1");
        assertRefused("factor_1_1", () -> POLYAD.family("btd").fromArrays(arrays));
    }

    @Test
    void compareMeasuresTheAngleBetweenSubspaces() {
        Findings findings = POLYAD.compare("btd", tilted(0), tilted(Math.toRadians(30)));
        assertEquals(30, findings.metric("largestAngleDegrees"), 1e-9);
        assertEquals((1 + Math.sqrt(0.75)) / 2, findings.metric("match"), 1e-12);
        BlockTermModel fewer = BlockTermModel.of(truth.terms().subList(1, 3));
        assertEquals(2.0 / 3, POLYAD.compare("btd", fewer, truth).metric("match"), 1e-12);
    }

    private static BlockTermModel tilted(double angle) {
        Matrix plane = Matrix.wrap(3, 2, new double[] {1, 0, 0, Math.cos(angle), 0, Math.sin(angle)});
        DenseTensor core = Matrix.identity(2).asTensor().reshape(Shape.of(2, 2, 1));
        return BlockTermModel.of(List.of(TuckerModel.of(core, plane, Matrix.identity(2), Matrix.identity(1))));
    }

    @ParameterizedTest
    @CsvSource({
        "'2x2x1,9x9x1', term 2 (9x9x1) does not fit shape 9x8x7",
        "3x2x1, term 1 (3x2x1) is impossible",
        "'2x2x1,2x2', term 2 (2x2) needs one rank for each",
        "2x0x1, a rank is 1 or more"
    })
    void badRanksAreRefusedByName(String ranks, String phrase) {
        assertRefused(phrase, () -> fit(data, BlockTerms.ranks(ranks)));
    }

    @Test
    void whatCannotBeHonouredIsRefused() {
        assertRefused(
                "term 2 (3x2x3) cannot be constrained",
                () -> fit(data, BlockTerms.ranks(RANKS).nonnegative()));
        assertRefused("3 modes", () -> fit(Planted.seed(1).tensor(3, 3, 3, 3), BlockTerms.ll1(2)));
        assertRefused("was asked for", () -> fit(data, BlockTerms.ll1(2).startFrom(truth)));
        assertRefused(
                "'decay' takes one value",
                () -> fit(data, BlockTerms.ll1(2).solver("rals").set("decay", "0.5,0.5")));
        assertRefused("gevd needs", () -> fit(data, BlockTerms.ll1(5, 5).initializer("gevd")));
    }

    @Test
    void termsThatAreNotDeterminedAreWarnedOf() {
        DenseTensor small = planted(3, "7x7x7", "2x2x1", false).reconstruct();
        assertTrue(
                fit(small, BlockTerms.ll1(3)).findings().warnings().toString().contains("uses only rank 2x2x1"));
        DenseTensor cp = Planted.seed(4).cp(4, 7, 7, 7).reconstruct();
        assertTrue(fit(cp, BlockTerms.ranks("2x2x2,2x2x2"))
                .findings()
                .warnings()
                .toString()
                .contains("not unique"));
        assertEquals(List.of(), fit(data, BlockTerms.ranks(RANKS)).findings().warnings());
    }
}
