package dev.polyad.core.internal.projection;

import dev.polyad.Choice;
import dev.polyad.Registry;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The constraints of a saved fit, as far as they hold for one sample alone. */
public final class SampleConstraints {
    /** The entry of the provenance that gives the norm in whose units the penalties were stated. */
    public static final String DATA_NORM = "dataNorm";

    private SampleConstraints() {}

    static List<Configured<Constraint>> of(
            Registry registry, ModelFile file, int mode, Matrix scores, Findings.Builder findings) {
        List<Configured<Constraint>> kept = new ArrayList<>();
        boolean nonnegative = solverIsNonnegative(registry, file, findings);
        // The choices are joined by spaces, and a value may hold one too.
        for (String text :
                file.provenance().getOrDefault("constraints " + mode, "").split(" (?=[a-z0-9][a-z0-9-]*(:| |$))", -1)) {
            if (text.isEmpty()) {
                continue;
            }
            Choice choice = Choice.parse(text);
            Configured<Constraint> constraint =
                    Configured.of(registry.require(Constraint.class, "", choice.id()), choice.values());
            if (has(constraint, Trait.ROWWISE)) {
                kept.add(constraint);
            } else {
                nonnegative |= forbidsNegatives(constraint, scores);
                findings.warn("The constraint '" + choice.id()
                        + "' ties the fitted samples to each other, so it was not applied to the new ones.");
            }
        }
        if (nonnegative && kept.stream().noneMatch(constraint -> has(constraint, Trait.NONNEGATIVITY))) {
            kept.add(Configured.of(registry.require(Constraint.class, "", Constraint.NONNEGATIVE_ID), Map.of()));
        }
        return kept;
    }

    private static boolean solverIsNonnegative(Registry registry, ModelFile file, Findings.Builder findings) {
        if (!file.provenance().containsKey("solver")) {
            findings.note("The model file does not say how it was fitted, so the scores are not constrained.");
            return false;
        }
        String id = Choice.parse(file.provenance().get("solver")).id();
        Optional<Solver> solver = registry.find(Solver.class, file.familyOrDefault(), id);
        if (solver.isEmpty()) {
            findings.warn("The solver '" + id
                    + "' is not installed, so only the constraints that were asked of it were applied.");
        }
        return solver.filter(found -> found.capabilities().contains(Solver.Capability.ALWAYS_NONNEGATIVE))
                .isPresent();
    }

    /** As columns that add up to 1 do. That part of such a constraint holds for a sample alone. */
    private static boolean forbidsNegatives(Configured<Constraint> constraint, Matrix scores) {
        Matrix probe = Matrix.of(scores.asTensor().map(score -> -1 - Math.abs(score)));
        constraint.plugin().prox(probe, 1, constraint.parameters());
        return !has(constraint, Trait.PENALTY) && Arrays.stream(probe.data()).allMatch(value -> value >= 0);
    }

    private static boolean has(Configured<Constraint> constraint, Trait trait) {
        return constraint.plugin().traits(constraint.parameters()).contains(trait);
    }
}
