package dev.polyad.cp.internal.solver;

import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Solver;
import java.util.List;
import java.util.Set;

/** Regularised ALS (Navasca, De Lathauwer and Kindermann 2008; Li 2013, chapter 4). */
public final class Rals implements Solver {
    @Override
    public String id() {
        return "rals";
    }

    @Override
    public String description() {
        return "ALS pulled towards the previous factors by a fading weight, which shortens swamps.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of(
                                "lambda",
                                Parameter.Type.REALS,
                                "The first weight, or one per mode, in the data's units; by default it scales with the data.")
                        .atLeast(0),
                Parameter.of(
                                "decay",
                                Parameter.Type.REALS,
                                "What the weight is multiplied by after each sweep, or one per mode.")
                        .byDefault("0.85")
                        .within(0, 1),
                Parameter.choice(
                        "rule",
                        List.of("geometric", "lcurve"),
                        "With lcurve, the first sweeps take each weight from its L-curve, and so set lambda and decay."),
                Parameter.of(
                                "noise",
                                Parameter.Type.REAL,
                                "The noise's norm relative to the data's; the fit stops when the error is down to tau times this.")
                        .strictlyWithin(0, 1),
                Parameter.real("tau", 1.01, "The margin on the noise level.").atLeast(1));
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.CONSTRAINTS, Capability.WEIGHTS, Capability.STEP_SIZE);
    }

    @Override
    public Iteration start(FitContext context) {
        return new RalsIteration(context);
    }
}
