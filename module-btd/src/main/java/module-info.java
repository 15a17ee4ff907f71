/** Block term decompositions. */
module dev.polyad.btd {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;

    provides dev.polyad.spi.ModelFamily with
            dev.polyad.btd.internal.BtdFamily;
    provides dev.polyad.spi.Solver with
            dev.polyad.btd.internal.Auto,
            dev.polyad.btd.internal.Als,
            dev.polyad.btd.internal.Rals,
            dev.polyad.btd.internal.Lm;
    provides dev.polyad.spi.Initializer with
            dev.polyad.btd.internal.RandomStart,
            dev.polyad.btd.internal.AlgebraicStart;
    provides dev.polyad.spi.Command with
            dev.polyad.btd.internal.Generate;
}
