package dev.polyad.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.List;
import org.junit.jupiter.api.Test;

class DatasetTest {
    private final double[] values = {1, 10, 3, Double.NaN, 5, 30};
    private final Dataset data = Dataset.of(DenseTensor.wrap(Shape.of(3, 2), values.clone()));

    @Test
    void centringAndScalingSkipGapsAndAreUndone() {
        assertArrayEquals(
                new double[] {-2, -10, 0, Double.NaN, 2, 10},
                data.centeredAcross(0).tensor().toDense().toArray());
        Dataset adjusted = data.centeredAcross(0).scaledWithin(1);
        DenseTensor tensor = adjusted.tensor().toDense();
        assertEquals(1, tensor.get(2, 1), 1e-15);
        adjusted.adjustments().get(1).undo(tensor);
        adjusted.adjustments().get(0).undo(tensor);
        assertArrayEquals(values, tensor.toArray(), 1e-14);
        assertArrayEquals(values, data.tensor().toDense().toArray());
    }

    @Test
    void badMasksWeightsAndLabelsAreRefused() {
        DenseTensor twos = DenseTensor.zeros(data.shape()).map(zero -> 2);
        assertThrows(InvalidInputException.class, () -> data.withMask(twos));
        assertThrows(InvalidInputException.class, () -> data.withWeights(twos.map(x -> -x)));
        assertThrows(InvalidInputException.class, () -> data.withWeights(twos.reshape(Shape.of(2, 3))));
        assertThrows(InvalidInputException.class, () -> data.withAxes(List.of(Axis.of("x", 1, 2), Axis.plain())));
    }

    @Test
    void labelsBecomeNumbersOnlyWhereNothingIsLost() {
        assertTrue(Table.titled("t")
                .column(Axis.of("nm", 250, 250.5), 0, 2)
                .columns()
                .get(0)
                .isNumeric());
        assertEquals(
                "007",
                Table.titled("t")
                        .column(Axis.of("id", List.of("007", "8")), 0, 2)
                        .columns()
                        .get(0)
                        .text(0));
    }

    @Test
    void slicesOfAnySizeAreScaledAlike() {
        DenseTensor values = DenseTensor.wrap(Shape.of(4, 2), new double[] {3e200, 4e200, 3e-200, 4e-200, 3, 4, 0, 0});
        double low = 3 / Math.sqrt(12.5);
        double high = 4 / Math.sqrt(12.5);
        assertArrayEquals(
                new double[] {low, high, low, high, low, high, 0, 0},
                Dataset.of(values).scaledWithin(0).tensor().toDense().toArray(),
                1e-14);
    }
}
