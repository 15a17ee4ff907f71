/** For the module path. Everywhere else, the files in META-INF/services declare the plugins. */
module org.example.plugins {
    requires dev.polyad.api;
requires dev.polyad.core;

    provides dev.polyad.spi.Solver with
            org.example.plugins.Hals, org.example.train.TrainAls;
provides dev.polyad.spi.ModelFamily with org.example.train.TrainFamily;
provides dev.polyad.spi.Initializer with org.example.train.RandomTrain;
    provides dev.polyad.spi.Constraint with
            org.example.plugins.Rising;
    provides dev.polyad.spi.StepSize with
            org.example.plugins.Parabola;
}
