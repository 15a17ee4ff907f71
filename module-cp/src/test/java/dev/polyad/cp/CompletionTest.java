package dev.polyad.cp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Residuals;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompletionTest {
    private static final Polyad POLYAD = Polyad.load();

    @Property(tries = 6, seed = "21")
    void aFewCellsGiveTheRest(@ForAll long seed, @ForAll boolean positive) {
        Planted planted = Planted.seed(seed);
        CpModel truth = positive ? planted.nonnegativeCp(3, 80, 70, 60) : planted.cp(3, 80, 70, 60);
        FitResult<CpModel> fit = POLYAD.fit(Dataset.of(planted.observed(truth, 6000)), Cp.rank(3));
        assertTrue(fit.data().tensor() instanceof IncompleteTensor);
        assertEquals(0, Reference.relativeError(truth.reconstruct(), fit.model()), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"60x50", "30x25x20", "14x12x10x8"})
    void aListGivesTheStepsThatItsDenseTensorGives(String shape) {
        Planted planted = Planted.seed(1);
        CpModel truth = planted.cp(2, Shape.parse(shape).sizes());
        IncompleteTensor listed =
                IncompleteTensor.of(planted.observed(truth, (int) (truth.shape().cells() / 4))
                        .observed()
                        .map(x -> x + 0.1 * planted.normal(1, 1).get(0, 0)));
        FitRequest<CpModel> request = Cp.rank(2).solver("als").startFrom(truth).maxIterations(5);
        FitResult<CpModel> ofList = POLYAD.fit(Dataset.of(listed), request.backend("sparse"));
        FitResult<CpModel> ofDense = POLYAD.fit(Dataset.of(listed.toDense()), request);
        assertTrue(ofList.data().tensor() instanceof IncompleteTensor);
        assertEquals(0, Reference.relativeError(ofDense.model().reconstruct(), ofList.model()), 1e-10);
        assertEquals(ofDense.relativeError(), ofList.relativeError(), 1e-12);
        assertEquals(
                Residuals.bySlice(ofDense).get(1).columns().get(1).number(3),
                Residuals.bySlice(ofList).get(1).columns().get(1).number(3),
                1e-10);
    }

    @Test
    void heldOutCellsChooseTheRankAndNewSamplesAreScored() {
        Planted planted = Planted.seed(2);
        CpModel truth = planted.cp(2, 50, 45, 40);
        Dataset data = Dataset.of(IncompleteTensor.of(planted.observed(truth, 5000)
                .observed()
                .map(x -> x + 0.2 * planted.normal(1, 1).get(0, 0))));
        assertEquals(2, POLYAD.scanRanks(data, Cp.rank(1), 3).metric("recommendedRank"));
        CpModel others = truth.withFactor(0, planted.normal(5, 2));
        ModelFile scored =
                POLYAD.project(POLYAD.toFile(POLYAD.fit(data, Cp.rank(2))), Dataset.of(planted.observed(others, 200)));
        assertEquals(0, Reference.relativeError(others.reconstruct(), POLYAD.model(scored)), 0.1);
        assertEquals(List.of(), scored.findings().warnings());
    }

    @Test
    void tooFewCellsAreWarnedOf() {
        Planted planted = Planted.seed(3);
        FitResult<CpModel> fit = POLYAD.fit(
                Dataset.of(planted.observed(planted.cp(3, 20, 20, 20), 150)),
                Cp.rank(3).starts(1).maxIterations(20));
        assertTrue(
                fit.findings().warnings().toString().contains("only 150 cells are observed"),
                fit.findings().warnings().toString());
    }

    @Test
    void onlyAPoorFitOfSparseDataMentionsTheOption() {
        Planted planted = Planted.seed(4);
        SparseTensor ratings =
                planted.observed(planted.nonnegativeCp(2, 30, 30, 30), 1000).observed();
        SparseTensor peaked = planted.counts(planted.dirichletCp(2, 0.05, 1e4, 30, 30, 30));
        assertTrue(POLYAD.fit(Dataset.of(ratings), Cp.rank(2).starts(1))
                .findings()
                .warnings()
                .toString()
                .contains("--absent missing"));
        assertFalse(POLYAD.fit(Dataset.of(peaked), Cp.rank(2))
                .findings()
                .warnings()
                .toString()
                .contains("--absent"));
    }
}
