package dev.polyad.cp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.testkit.Planted;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RuggednessTest {
    private static long warnedOfFive(Function<Planted, DenseTensor> data) {
        try (Polyad polyad = Polyad.load()) {
            return IntStream.range(0, 5)
                    .mapToObj(seed -> polyad.fit(Dataset.of(data.apply(Planted.seed(seed))), Cp.rank(2)))
                    .filter(fit -> fit.findings().warnings().stream().anyMatch(text -> text.contains("More starts")))
                    .count();
        }
    }

    @Test
    void noiseHasManyMinimaAndAPlantedModelOne() {
        assertTrue(warnedOfFive(planted -> planted.tensor(15, 15, 15)) >= 3);
        assertEquals(
                0,
                warnedOfFive(planted -> planted.noisy(planted.cp(2, 15, 15, 15).reconstruct(), 0.1)));
    }
}
