package dev.polyad.core.internal.engine;

import dev.polyad.FitRequest;
import dev.polyad.core.internal.compression.Core;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a fit takes over from related fits, as in a rank scan.
 *
 * @param cores the compression of the same data, which the first fit to need one leaves here for the others
 * @param starts further starts, each made on the uncompressed data
 * @param budgetShare the part of the usual budget that its search may take
 */
record Aids(@Nullable SharedCores cores, List<Function<FitContext, Model>> starts, double budgetShare) {
    static final Aids NONE = new Aids(null, List.of(), 1);

    /** Steps of compression that have room for the largest of several requests. For one thread at a time. */
    static final class SharedCores {
        private final FitRequest<?> largest;
        private @Nullable List<Core> steps;

        SharedCores(FitRequest<?> largest) {
            this.largest = largest;
        }

        List<Core> get(Function<FitRequest<?>, List<Core>> compress) {
            if (steps == null) {
                steps = compress.apply(largest);
            }
            return steps;
        }
    }
}
