package dev.polyad.osgi.tests.plugins;

import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;

/** A solver that keeps its start. */
public class Idle implements Solver {
    @Override
    public String id() {
        return "idle";
    }

    @Override
    public String description() {
        return "Keeps the start.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public Iteration start(FitContext context) {
        return new Iteration() {
            @Override
            public double step() {
                return 1;
            }

            @Override
            public Model model() {
                return context.start();
            }
        };
    }

    /** Fails while it is made. */
    public static final class Throwing extends Idle {
        /** Throws. */
        public Throwing() {
            throw new IllegalStateException("no licence key");
        }
    }

    /** Takes the id of a built-in solver. */
    public static final class Impostor extends Idle {
        @Override
        public String id() {
            return "als";
        }
    }
}
