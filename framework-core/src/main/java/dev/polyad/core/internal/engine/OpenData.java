package dev.polyad.core.internal.engine;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Registry;
import dev.polyad.core.internal.backend.CompressedBackend;
import dev.polyad.core.internal.backend.CompressedTensor;
import dev.polyad.core.internal.backend.LocalBackend;
import dev.polyad.core.internal.compression.ProjectedTensor;
import dev.polyad.data.Dataset;
import dev.polyad.engine.TuckerProducts;
import dev.polyad.model.Model;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.storage.StoredValues;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Data opened on a backend, multiplied by {@code scale} where their own size would overflow or underflow products. */
final class OpenData implements AutoCloseable {
    private static final double LARGEST_SQUARED_NORM = 1e60;

    private final Dataset data;
    private final Configured<Backend> backend;
    private final Parallel parallel;
    private final double scale;
    private @Nullable TensorOperator operator;
    private boolean onOtherBackend;

    private OpenData(Dataset data, Configured<Backend> backend, Parallel parallel, double scale) {
        this.data = data;
        this.backend = backend;
        this.parallel = parallel;
        this.scale = scale;
    }

    static OpenData open(Session session, Dataset data, Choice choice, Parallel parallel) {
        Configured<Backend> backend = backend(session.registry(), data, choice);
        session.use(List.of(backend.plugin()));
        return new OpenData(data, backend, parallel, 1);
    }

    Dataset data() {
        return data;
    }

    Configured<Backend> backend() {
        return backend;
    }

    double scale() {
        return scale;
    }

    Model fromUserUnits(Model model) {
        return scale == 1 ? model : model.scaled(scale);
    }

    Model toUserUnits(Model model) {
        return scale == 1 ? model : model.scaled(1 / scale);
    }

    /** The backend opens the data when this is first called. */
    synchronized TensorOperator operator() {
        if (operator == null) {
            operator = backend.plugin().open(data, backend.parameters(), parallel);
        }
        return operator;
    }

    /** Whether the data are dense, and contracted in this process. */
    boolean isLocal() {
        return backend.plugin().isLocal() && data.tensor() instanceof DenseTensor;
    }

    /** Whether the data are dense, and can be compressed here or where they are. */
    boolean isCompressible() {
        return isLocal()
                || (!backend.plugin().isLocal() && operator() instanceof TuckerProducts products && products.isDense());
    }

    /** Whether the backend is another than the fit's own. */
    boolean isOnOtherBackend() {
        return onOtherBackend;
    }

    /** The same data with an operator of its own, for another thread. */
    OpenData reopen(Parallel threads) {
        OpenData again = new OpenData(data, backend, threads, scale);
        again.onOtherBackend = onOtherBackend;
        return again;
    }

    /** Other data that were made from these, in the same units. They stay in this process. */
    OpenData derived(Dataset other) {
        boolean compressed = other.tensor() instanceof CompressedTensor;
        boolean same = !compressed && backend.plugin().isLocal();
        OpenData derived = new OpenData(
                other,
                same ? backend : Configured.of(compressed ? new CompressedBackend() : new LocalBackend(), Map.of()),
                parallel,
                scale);
        derived.onOtherBackend = !same;
        derived.operator = other.tensor() instanceof ProjectedTensor own ? own : null;
        return derived;
    }

    /** This, or in its place the data multiplied by a power of two, which rounds nothing. */
    OpenData inSafeRange() {
        double squaredNorm = operator().squaredNorm();
        if (squaredNorm < LARGEST_SQUARED_NORM && squaredNorm > 1 / LARGEST_SQUARED_NORM) {
            return this;
        }
        close();
        Tensor tensor = data.tensor();
        double largest = 0;
        for (double[] stretch : StoredValues.of(tensor)) {
            largest = Arrays.stream(stretch)
                    .filter(Double::isFinite)
                    .map(Math::abs)
                    .reduce(largest, Math::max);
        }
        double factor = largest == 0 ? 1 : Math.scalb(1.0, -Math.max(-1000, Math.min(1000, Math.getExponent(largest))));
        Tensor scaled = StoredValues.map(tensor, x -> x * factor);
        // Weights 1/u² of such data are as extreme as they are, and only their ratios matter.
        Dataset safe = data.weights()
                .map(weights -> data.withWeights(normalized(weights)))
                .orElse(data)
                .withTensor(scaled);
        OpenData reopened = new OpenData(safe, backend, parallel, factor);
        if (!(reopened.operator().squaredNorm() > 0)) {
            reopened.close();
            throw new InvalidInputException(
                    "every observed value is zero, or none is observed: there is nothing to fit");
        }
        return reopened;
    }

    private static DenseTensor normalized(DenseTensor weights) {
        double largest =
                weights.blocks().stream().flatMapToDouble(Arrays::stream).max().orElse(0);
        return largest == 0 ? weights : weights.map(weight -> weight / largest);
    }

    private static Configured<Backend> backend(Registry registry, Dataset data, Choice choice) {
        if (!choice.isAuto()) {
            return Plan.configure(registry, Backend.class, "", choice);
        }
        return Configured.of(registry.backendFor(data.tensor()), choice.values());
    }

    @Override
    public synchronized void close() {
        if (operator != null) {
            operator.close();
            // The outcome of a start refers to this, and must not keep the operator's work space alive.
            operator = null;
        }
    }
}
