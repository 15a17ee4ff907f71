/** CP, Tucker and block term models of complex data. */
module dev.polyad.complex {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;

    provides dev.polyad.spi.ModelFamily with
            dev.polyad.complex.internal.family.ComplexCp,
            dev.polyad.complex.internal.family.ComplexTucker,
            dev.polyad.complex.internal.family.ComplexBtd;
    provides dev.polyad.spi.Solver with
            dev.polyad.complex.internal.solver.ComplexSolver.CpAuto,
            dev.polyad.complex.internal.solver.ComplexSolver.Als,
            dev.polyad.complex.internal.solver.ComplexSolver.Rals,
            dev.polyad.complex.internal.solver.ComplexSolver.TuckerAuto,
            dev.polyad.complex.internal.solver.ComplexSolver.BtdAuto;
    provides dev.polyad.spi.Initializer with
            dev.polyad.complex.internal.solver.RandomStart.OfCp,
            dev.polyad.complex.internal.solver.RandomStart.OfTucker,
            dev.polyad.complex.internal.solver.RandomStart.OfBtd;
    provides dev.polyad.spi.Command with
            dev.polyad.complex.internal.GenerateArray;
}
