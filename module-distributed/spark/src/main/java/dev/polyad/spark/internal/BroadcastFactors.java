package dev.polyad.spark.internal;

import dev.polyad.blocks.Contraction;
import dev.polyad.blocks.SentFactors;
import dev.polyad.tensor.Matrix;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** One broadcast per factor, replaced only when the factor changes. */
final class BroadcastFactors {
    private final JavaSparkContext context;
    private final SentFactors sent;
    private final Map<Integer, Broadcast<double[]>> byMode = new HashMap<>();

    BroadcastFactors(JavaSparkContext context, int order) {
        this.context = context;
        sent = new SentFactors(order);
    }

    /** By mode, the broadcasts of the factors that a contraction reads. */
    Map<Integer, Broadcast<double[]>> of(Contraction contraction, @Nullable Matrix[] factors) {
        for (int mode = 0; mode < factors.length; mode++) {
            Matrix factor = factors[mode];
            if (contraction.reads(mode) && sent.replace(mode, factor)) {
                Optional.ofNullable(byMode.remove(mode)).ifPresent(Broadcast::destroy);
                if (factor != null) {
                    byMode.put(mode, context.broadcast(factor.data().clone()));
                }
            }
        }
        Map<Integer, Broadcast<double[]>> read = new HashMap<>(byMode);
        read.keySet().removeIf(mode -> !contraction.reads(mode));
        return read;
    }

    /** In a task: the factors of a tensor with these sizes. */
    static @Nullable Matrix[] fetch(Map<Integer, Broadcast<double[]>> broadcasts, int[] sizes) {
        @Nullable Matrix[] factors = new Matrix[sizes.length];
        broadcasts.forEach((mode, broadcast) -> {
            double[] values = broadcast.value();
            factors[mode] = Matrix.wrap(sizes[mode], values.length / sizes[mode], values);
        });
        return factors;
    }

    void release() {
        byMode.values().forEach(Broadcast::destroy);
    }
}
