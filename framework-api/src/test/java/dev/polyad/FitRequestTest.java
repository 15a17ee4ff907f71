package dev.polyad;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.polyad.model.Cp;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FitRequestTest {
    private final FitRequest<?> request = Cp.rank(2);

    @Test
    void arraysAndListsAreSetAsTheyWouldBeTyped() {
        assertEquals(
                Map.of("decay", "0.5,0.25", "modes", "0,2", "size", "3"),
                request.set("decay", new double[] {0.5, 0.25})
                        .set("modes", List.of(0, 2))
                        .set("size", 3)
                        .settings());
    }

    @Test
    void minusOneIsNoMode() {
        assertThrows(InvalidInputException.class, () -> request.constrain(-1, "unimodal"));
    }

    @Test
    void nullIsRefusedAtOnce() {
        assertThrows(NullPointerException.class, () -> request.startFrom(null));
        assertThrows(NullPointerException.class, () -> request.checkpoint(null, 1));
        assertThrows(NullPointerException.class, () -> request.onProgress(null));
    }
}
