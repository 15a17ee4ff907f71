package dev.polyad.sopd;

import static dev.polyad.sopd.Problems.POLYAD;
import static dev.polyad.sopd.Problems.assertSameTensor;
import static dev.polyad.sopd.Problems.fit;
import static dev.polyad.sopd.Problems.planted;
import static dev.polyad.sopd.Problems.worstMatch;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.Symmetric;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecoveryTest {
    @ParameterizedTest
    @CsvSource({
        "aab, '7,8', 7, 0",
        "aab, '8,3', 6, 0",
        "abb, '5,6', 4, 0",
        "aba, '6,5', 4, 2",
        "aaab, '5,2', 4, 0",
        "abab, '5,4', 5, 2",
        "aaa, 6, 5, 0",
        "aaaa, 5, 6, 3",
        "abaca, '4,3,3', 4, 1"
    })
    void defaultsFindPlantedTerms(String pattern, String sizes, int rank, int negative) {
        for (int seed = 0; seed < 3; seed++) {
            CpModel truth =
                    planted(seed, pattern, rank, negative, Rank.parse(sizes).perMode());
            FitResult<CpModel> result = fit(truth.reconstruct(), Symmetric.rank(rank));
            CpModel model = (CpModel) POLYAD.model(POLYAD.toFile(result));
            assertTrue(result.converged());
            assertSameTensor(truth, model, 1e-9);
            assertEquals(1, worstMatch(truth, model), 1e-6);
            for (int mode = 0; mode < pattern.length(); mode++) {
                assertArrayEquals(
                        model.factor(pattern.indexOf(pattern.charAt(mode))).data(),
                        model.factor(mode).data());
            }
        }
    }

    @Test
    void theManualsExampleFitsNoisyData() {
        CpModel truth = planted(1, "abab", 4, 1, 6, 5);
        Polyad polyad = POLYAD;
        Dataset data = Dataset.of(Planted.seed(2).noisy(truth.reconstruct(), 0.01));
        FitRequest<CpModel> request = Symmetric.rank(4, new int[] {0, 2}, new int[] {1, 3});
        CpModel model = polyad.fit(data, request.set("symmetrize", true)).model();
        assertEquals(1, worstMatch(truth, model), 1e-3);
        assertEquals(
                1, Arrays.stream(model.weights()).filter(weight -> weight < 0).count());
    }

    @Property(tries = 10, seed = "5")
    void everySeedGivesTheSameCanonicalArrays(@ForAll long seed, @ForAll boolean even) {
        DenseTensor data = planted(3, even ? "aaaa" : "aab", 3, 1, 5, 4).reconstruct();
        CpModel first = fit(data, Symmetric.rank(3)).model();
        CpModel second = fit(data, Symmetric.rank(3).seed(seed)).model();
        assertArrayEquals(first.weights(), second.weights(), 1e-7);
        assertArrayEquals(first.factor(2).data(), second.factor(2).data(), 1e-7);
        assertArrayEquals(new double[] {1, 1, 1}, second.factor(0).columnNorms(), 1e-12);
    }

    @Test
    void aRepairLeavesAFalseMinimum() {
        Matrix basis = Matrix.identity(4);
        DenseTensor data = CpModel.of(new double[] {4, 3, 2, -1}, basis, basis, basis, basis)
                .reconstruct();
        Matrix twice = basis.selectColumns(0, 1, 2, 2);
        FitRequest<CpModel> request = Symmetric.rank(4).startFrom(CpModel.of(twice, twice, twice, twice));
        assertEquals(
                1 / Math.sqrt(30),
                fit(data, request.solver("lm:repair=false,warmup=0")).relativeError(),
                1e-6);
        assertEquals(0, fit(data, request.solver("lm:warmup=0")).relativeError(), 1e-9);
        assertEquals(0, fit(data, request).relativeError(), 1e-9);
    }

    @Test
    void nonnegativeFactorsAreFoundThroughGaps() {
        Planted random = Planted.seed(4);
        Matrix shared = random.uniform(8, 3);
        CpModel truth = CpModel.of(shared, shared, random.uniform(7, 3));
        CpModel model = fit(
                        random.withMissing(truth.reconstruct(), 0.2),
                        Symmetric.rank(3).nonnegative())
                .model();
        assertSameTensor(truth, model, 1e-7);

        CpModel clipped = fit(
                        planted(5, "aab", 3, 1, 6, 5).reconstruct(),
                        Symmetric.rank(2).constrain(1, "nonnegative").starts(1))
                .model();
        assertEquals(0, Arrays.stream(clipped.factor(0).data()).min().orElseThrow(), 0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-200, 1e-20, 1e25, 1e200})
    void theDataMayHaveAnySize(double scale) {
        CpModel truth = planted(6, "aaa", 3, 0, 5).scaled(scale);
        assertEquals(
                1, worstMatch(truth, fit(truth.reconstruct(), Symmetric.rank(3)).model()), 1e-9);
    }

    @Test
    void theStartsRunOnASymmetricCore() {
        Compressor unlikeBases = new Compressor() {
            @Override
            public String id() {
                return "signed-svd";
            }

            @Override
            public String description() {
                return "Leading singular vectors, with other signs in each mode.";
            }

            @Override
            public TuckerModel compress(FitContext context, int[] ranks) {
                List<Matrix> bases = new ArrayList<>();
                for (int size : ranks) {
                    Matrix unfolding = Tensors.unfold(context.data().tensor().toDense(), bases.size());
                    Matrix basis = Factorizations.svd(unfolding)
                            .left()
                            .selectColumns(IntStream.range(0, size).toArray());
                    basis.scaleColumns(IntStream.range(0, size)
                            .mapToDouble(r -> r == bases.size() ? -1 : 1)
                            .toArray());
                    bases.add(basis);
                }
                Matrix[] factors = bases.toArray(Matrix[]::new);
                return TuckerModel.of(context.operator().project(factors), factors);
            }
        };
        Polyad polyad = Polyad.load();
        polyad.registry().add(unlikeBases);
        CpModel truth = planted(7, "aba", 3, 0, 14, 9);
        FitResult<CpModel> result = polyad.fit(Dataset.of(truth.reconstruct()), Symmetric.rank(3));
        assertTrue(result.findings().notes().toString().contains("6x6x6 core"));
        assertEquals(0, result.starts().get(result.starts().size() - 1).relativeError(), 1e-6);
        assertSameTensor(truth, result.model(), 1e-9);
    }

    @Test
    void theScanFindsThePlantedRankUnderSymmetricNoise() {
        DenseTensor noisy =
                Planted.seed(2).noisy(Problems.planted(1, "aab", 3, 0, 10, 8).reconstruct(), 0.05);
        for (long cell = 0; cell < noisy.shape().cells(); cell++) {
            int[] index = noisy.shape().index(cell);
            noisy.set(new int[] {index[1], index[0], index[2]}, noisy.getFlat(cell));
        }
        assertEquals(
                3,
                Problems.POLYAD
                        .scanRanks(Dataset.of(noisy), Symmetric.rank(1), 5)
                        .metric("recommendedRank"));
    }
}
