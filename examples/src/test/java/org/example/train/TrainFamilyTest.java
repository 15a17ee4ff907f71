package org.example.train;

import java.util.List;
import dev.polyad.spi.ModelFamily;
import dev.polyad.testkit.ModelFamilyContract;

class TrainFamilyTest extends ModelFamilyContract {
@Override
protected List<ModelFamily> plugins() { return List.of(new TrainFamily()); }
}
