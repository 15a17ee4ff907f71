package dev.polyad.spark.internal;

import dev.polyad.blocks.ProcessorGrid;
import dev.polyad.tensor.Shape;
import java.io.Serializable;

/** A {@link ProcessorGrid} in a form that a task can carry. */
record Layout(int[] sizes, int[] parts) implements Serializable {
    static Layout of(ProcessorGrid grid) {
        return new Layout(grid.tensor().sizes(), grid.parts().sizes());
    }

    ProcessorGrid grid() {
        return new ProcessorGrid(Shape.of(sizes), Shape.of(parts));
    }
}
