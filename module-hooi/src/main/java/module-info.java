/** HOSVD, HOOI, nonnegative Tucker and compression. */
module dev.polyad.hooi {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;

    provides dev.polyad.spi.Compressor with
            dev.polyad.hooi.internal.TuckerCompressor;
    provides dev.polyad.spi.ModelFamily with
            dev.polyad.hooi.internal.TuckerFamily;
    provides dev.polyad.spi.Command with
            dev.polyad.hooi.internal.GenerateTucker;
    provides dev.polyad.spi.Initializer with
            dev.polyad.hooi.internal.solver.RandomStart,
            dev.polyad.hooi.internal.solver.SvdStart;
    provides dev.polyad.spi.Solver with
            dev.polyad.hooi.internal.solver.Auto,
            dev.polyad.hooi.internal.solver.Hosvd,
            dev.polyad.hooi.internal.solver.SequentialHosvd,
            dev.polyad.hooi.internal.solver.Hooi;
}
