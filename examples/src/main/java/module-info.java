/** For the module path. Everywhere else, the files in META-INF/services declare the plugins. */
module org.example.plugins {
    requires dev.polyad.api;

    provides dev.polyad.spi.Solver with
            org.example.plugins.Hals;
    provides dev.polyad.spi.Constraint with
            org.example.plugins.Rising;
    provides dev.polyad.spi.StepSize with
            org.example.plugins.Parabola;
}
