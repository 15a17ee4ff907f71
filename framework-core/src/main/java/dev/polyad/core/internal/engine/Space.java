package dev.polyad.core.internal.engine;

import dev.polyad.core.internal.backend.Bases;
import dev.polyad.core.internal.backend.CompressedTensor;
import dev.polyad.core.internal.compression.Compression;
import dev.polyad.core.internal.compression.Core;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.Search;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The data that starts run on: the fit's own, or a core that some steps of compression have left of them.
 *
 * @param parent the space that this one was compressed from
 * @param step how
 * @param fullSize whether models here have the factors of the fit's own data, as constraints need
 */
record Space(
        OpenData open, @Nullable Space parent, @Nullable Core step, boolean fullSize) {
    /** Below this many cells, running one start per thread is faster than sharing each product among the threads. */
    private static final long MOST_CELLS_FOR_PARALLEL_STARTS = 1 << 20;

    /** White noise may leave this many times its expected sum of squares in a core. */
    private static final double NOISE_MARGIN = 1.5;

    static Space of(OpenData open) {
        return new Space(open, null, null, true);
    }

    /** The smallest space for a search, by at most so many steps. */
    static Space compressed(Session session, Plan plan, OpenData open, Search<?> search, Aids aids, int mostSteps) {
        Optional<Compressor> compressor =
                session.registry().all(Compressor.class).stream().findFirst();
        // An initializer expects the user's own data.
        if (compressor.isEmpty()
                || !open.isCompressible()
                || plan.request().initializer().isPresent()) {
            return of(open);
        }
        Aids.SharedCores shared = aids.cores();
        List<Core> steps = shared == null
                ? List.of()
                : shared.get(largest -> steps(session, plan.with(largest), open, search, compressor.get(), List.of()));
        boolean fullSize = !plan.request().constraints().isEmpty();
        Space space = of(open);
        Bases bases = new Bases(Map.of());
        for (Core step : steps(session, plan, open, search, compressor.get(), steps).stream()
                .limit(mostSteps)
                .toList()) {
            bases = bases.then(step.bases());
            Dataset data = fullSize
                    ? Dataset.of(new CompressedTensor(step.data(), bases))
                            .withFindings(step.data().findings())
                    : step.data();
            space = new Space(open.derived(data), space, step, fullSize);
        }
        return space;
    }

    /** Some steps that were made already, followed by as many as still pay. */
    private static List<Core> steps(
            Session session, Plan plan, OpenData open, Search<?> search, Compressor compressor, List<Core> made) {
        long seed = plan.request().seed();
        Optional<? extends Search.Subspaces<?>> model = search.subspaces(new StartContext(session, plan, open, seed));
        List<Core> steps = new ArrayList<>(made);
        while (model.isPresent()) {
            // Data with weights are always in this process too, where more can be seen of their structure.
            boolean moved = !open.isLocal() && open.data().weights().isPresent();
            OpenData last = steps.isEmpty()
                    ? (moved ? open.derived(open.data()) : open)
                    : open.derived(steps.get(steps.size() - 1).data());
            Optional<Core> next = new Compression(
                            new StartContext(session, plan, last, seed),
                            model.get(),
                            compressor,
                            tensor -> new StartContext(
                                    session,
                                    plan,
                                    tensor instanceof DenseTensor ? last : open.derived(Dataset.of(tensor)),
                                    seed))
                    .step();
            if (next.isEmpty()) {
                break;
            }
            steps.add(next.get());
        }
        return steps;
    }

    /** The steps of compression that lead here. */
    int depth() {
        return parent == null ? 0 : parent.depth() + 1;
    }

    /** Whether starts are best run side by side, each on one thread. */
    boolean suitsOneThread() {
        Shape read = step == null ? open.data().shape() : step.data().shape();
        return read.cells() < MOST_CELLS_FOR_PARALLEL_STARTS
                && open.backend().plugin().isCheapToOpen();
    }

    /** The error on the parent's data of a model that has this error here. */
    double toParentError(double error) {
        return step == null ? error : step.errorBefore(error);
    }

    double toFullError(double error) {
        return parent == null ? error : parent.toFullError(toParentError(error));
    }

    double fromFullError(double error) {
        return parent == null || step == null ? error : step.errorAfter(parent.fromFullError(error));
    }

    /** A factor here as one of the parent's. */
    Matrix toParent(int mode, Matrix factor) {
        return step == null || fullSize ? factor : step.bases().expand(mode, factor);
    }

    /** A factor of the fit's own data, projected on this space. */
    Matrix fromFull(int mode, Matrix factor) {
        return parent == null || step == null || fullSize
                ? factor
                : step.bases().reduce(mode, parent.fromFull(mode, factor));
    }

    /** The share of the parent's cells that was filled in from a model. */
    double guessed() {
        return step == null ? 0 : step.guessed();
    }

    /** Whether an error here is no more than white noise would leave, at the level seen outside the core. */
    boolean isNoise(double error) {
        if (step == null || step.bases().byMode().size() < step.data().shape().order()) {
            return false;
        }
        double inside = (double) step.data().shape().cells();
        double all = step.bases().byMode().values().stream()
                .mapToDouble(Matrix::rows)
                .reduce(1, (a, b) -> a * b);
        // A spare dimension is chosen for the noise in it, and holds up to a random matrix's largest squared singular
        // value.
        double spare = step.bases().byMode().values().stream()
                .mapToDouble(basis -> Math.sqrt(basis.rows()) + Math.sqrt(inside / basis.columns()))
                .map(largest -> Compression.SPARE_DIMENSIONS * largest * largest)
                .sum();
        return (1 - step.lost()) * error * error <= NOISE_MARGIN * (inside + spare) * step.lost() / (all - inside);
    }

    /** For a note: where the starts ran. */
    String describe() {
        if (step == null) {
            return "on the full tensor";
        }
        boolean filled = Stream.iterate(this, Objects::nonNull, Space::parent).anyMatch(space -> space.guessed() > 0);
        double lost = toFullError(0);
        return String.format(
                Locale.ROOT,
                "on a %s core that keeps %.4f%% of the sum of squares%s",
                step.data().shape(),
                100 * (1 - lost * lost),
                filled ? ", with gaps or weights evened out by a Tucker model" : "");
    }
}
