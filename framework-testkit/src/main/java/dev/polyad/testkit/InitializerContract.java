package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.ModelFamily;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.function.Executable;

/**
 * An initializer makes a usable model of the rank asked for, from the data and the seed alone.
 *
 * <p>The start must be finite and of the data's shape, and its arrays must hold more than two distinct values. The same
 * goes for data with one cell in ten missing, unless they are refused. One seed must give the same bits twice, and the
 * data must keep theirs. Only the initializer with the id {@link Initializer#DEFAULT_ID} must give another start for
 * another seed.
 *
 * @since 1.0
 */
public abstract class InitializerContract extends FittingContract<Initializer> {
    /** For subclasses, which name their initializers in {@link #plugins()}. */
    protected InitializerContract() {
        super(Initializer.class);
    }

    @Override
    final void addChecks(Initializer initializer, BiConsumer<String, Executable> check) {
        check.accept("makes a usable model", () -> assertUsable(start(initializer, data(), 1)));
        check.accept(
                "copes with missing cells",
                Checks.unlessRefused(() -> assertUsable(start(initializer, dataWithGaps(), 1))));
        check.accept(
                "repeats itself",
                () -> assertArrayEquals(start(initializer, data(), 1), start(initializer, data(), 1), "the same seed"));
        check.accept("leaves the data alone", () -> {
            Dataset data = data();
            start(initializer, data, 1);
            assertUntouched(data);
        });
        if (initializer.id().equals(Initializer.DEFAULT_ID)) {
            check.accept(
                    "follows the seed",
                    () -> assertFalse(
                            Arrays.equals(start(initializer, data(), 1), start(initializer, data(), 2)),
                            "two seeds give one start"));
        }
    }

    /** The values of the model's arrays. The engine checks its shape and rank, and that it is finite. */
    private double[] start(Initializer initializer, Dataset data, long seed) {
        FitRequest<?> request = request(initializer)
                .initializer(choice(initializer, initializer.id()))
                .seed(seed);
        return Visitor.inFit(
                initializer,
                data,
                request,
                context -> context
                        .registry()
                        .require(ModelFamily.class, "", initializer.family())
                        .toArrays(context.start())
                        .values()
                        .stream()
                        .flatMapToDouble(array -> Arrays.stream(array.toArray()))
                        .toArray());
    }

    private static void assertUsable(double[] start) {
        assertTrue(
                Arrays.stream(start).distinct().count() > 2, "its components are alike, and no solver can part them");
    }
}
