package org.example.plugins;

import dev.polyad.spi.StepSize;
import dev.polyad.testkit.StepSizeContract;
import java.util.List;

class ParabolaTest extends StepSizeContract {
    @Override
    protected List<StepSize> plugins() {
        return List.of(new Parabola());
    }
}
