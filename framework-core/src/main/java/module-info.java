/** Kernels, the local backends, the iteration loop, and the standard constraints and step sizes. */
module dev.polyad.core {
    requires static org.jspecify;
    requires transitive dev.polyad.api;

    exports dev.polyad.numerics;

    provides dev.polyad.engine.Engine with
            dev.polyad.core.internal.engine.StandardEngine;
    provides dev.polyad.spi.Backend with
            dev.polyad.core.internal.backend.LocalBackend,
            dev.polyad.core.internal.backend.SparseBackend,
            dev.polyad.core.internal.backend.CompressedBackend;
    provides dev.polyad.spi.Constraint with
            dev.polyad.core.internal.constraint.Nonnegative,
            dev.polyad.core.internal.constraint.L1Penalty,
            dev.polyad.core.internal.constraint.RidgePenalty,
            dev.polyad.core.internal.constraint.SmoothPenalty,
            dev.polyad.core.internal.constraint.HoyerSparseness,
            dev.polyad.core.internal.constraint.Orthogonal,
            dev.polyad.core.internal.constraint.Unimodal,
            dev.polyad.core.internal.constraint.Simplex,
            dev.polyad.core.internal.constraint.Fixed;
    provides dev.polyad.spi.Loss with
            dev.polyad.core.internal.loss.Poisson,
            dev.polyad.core.internal.loss.Bernoulli,
            dev.polyad.core.internal.loss.BernoulliOdds,
            dev.polyad.core.internal.loss.Huber;
    provides dev.polyad.spi.StepSize with
            dev.polyad.core.internal.step.FixedStep,
            dev.polyad.core.internal.step.Backtracking,
            dev.polyad.core.internal.step.ExactLineSearch,
            dev.polyad.core.internal.step.AlternatingSearch;
}
