/** PARAFAC2 models, whose profiles in one mode differ from sample to sample. */
@SuppressWarnings("module") // The digit is part of the method's name, not a version.
module dev.polyad.parafac2 {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;

    provides dev.polyad.spi.ModelFamily with
            dev.polyad.parafac2.internal.Parafac2Family;
    provides dev.polyad.spi.Solver with
            dev.polyad.parafac2.internal.Auto;
    provides dev.polyad.spi.Initializer with
            dev.polyad.parafac2.internal.RandomStart;
    provides dev.polyad.spi.Command with
            dev.polyad.parafac2.internal.Generate;
}
