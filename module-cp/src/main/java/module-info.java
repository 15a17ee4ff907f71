/** CP solvers and diagnostics. */
module dev.polyad.cp {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;

    provides dev.polyad.spi.ModelFamily with
            dev.polyad.cp.internal.CpFamily;
    provides dev.polyad.spi.Initializer with
            dev.polyad.cp.internal.search.RandomStart,
            dev.polyad.cp.internal.search.SvdStart;
    provides dev.polyad.spi.Solver with
            dev.polyad.cp.internal.search.Auto,
            dev.polyad.cp.internal.solver.Als,
            dev.polyad.cp.internal.solver.Rals,
            dev.polyad.cp.internal.solver.RidgeAls,
            dev.polyad.cp.internal.solver.JacobiAls,
            dev.polyad.cp.internal.solver.GradientDescent,
            dev.polyad.cp.internal.solver.Lm,
            dev.polyad.cp.internal.solver.Hybrid,
            dev.polyad.cp.internal.solver.SquaredFactors,
            dev.polyad.cp.internal.solver.Multiplicative;
}
