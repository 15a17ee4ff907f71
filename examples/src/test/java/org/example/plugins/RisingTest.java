package org.example.plugins;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.polyad.spi.Constraint;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.ConstraintContract;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RisingTest extends ConstraintContract {
    private final Constraint rising = new Rising();

    @Override
    protected List<Constraint> plugins() {
        return List.of(rising);
    }

    @Test
    void aFallBecomesItsMean() {
        Matrix column = Matrix.wrap(5, 1, new double[] {1, 4, 5, 0, 6});
        rising.prox(column, 1, Parameters.of(rising, Map.of()));
        assertArrayEquals(new double[] {1, 3, 3, 3, 6}, column.data());
    }
}
