/** Symmetric outer product decompositions. */
module dev.polyad.sopd {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;

    provides dev.polyad.spi.ModelFamily with
            dev.polyad.sopd.internal.SopdFamily;
    provides dev.polyad.spi.Solver with
            dev.polyad.sopd.internal.Auto,
            dev.polyad.sopd.internal.Lm,
            dev.polyad.sopd.internal.PcwAls,
            dev.polyad.sopd.internal.Als4,
            dev.polyad.sopd.internal.Als5;
    provides dev.polyad.spi.Initializer with
            dev.polyad.sopd.internal.RandomStart;
    provides dev.polyad.spi.Command with
            dev.polyad.sopd.internal.Generate;
}
