package dev.polyad;

import dev.polyad.engine.Engine;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Command;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Domain;
import dev.polyad.spi.Format;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Loss;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Plugin;
import dev.polyad.spi.Solver;
import dev.polyad.spi.StepSize;
import dev.polyad.tensor.Tensor;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/**
 * The plugins at hand. They may be added and removed at any time, from any thread.
 *
 * @since 1.0
 */
public final class Registry {
    private static final List<Class<? extends Plugin>> KINDS = List.of(
            ModelFamily.class,
            Solver.class,
            Initializer.class,
            Constraint.class,
            StepSize.class,
            Loss.class,
            Compressor.class,
            Backend.class,
            Format.class,
            Command.class,
            Domain.class,
            Engine.class);

    private final List<Plugin> plugins = new CopyOnWriteArrayList<>();
    private final List<String> failures = new CopyOnWriteArrayList<>();
    private final List<Lease> leases = new CopyOnWriteArrayList<>();

    private Registry() {}

    /** {@return a new registry with nothing in it} */
    public static Registry empty() {
        return new Registry();
    }

    /**
     * {@return the service interfaces, for a host that finds plugins in its own way} The list is unmodifiable. Later
     * releases may add to it.
     */
    public static List<Class<? extends Plugin>> kinds() {
        return KINDS;
    }

    /**
     * Adds every plugin that a class loader declares as a service and that is not here yet. One that cannot be loaded
     * or repeats an id goes to {@link #failures()}, and the others still load.
     *
     * @param loader searched with {@link ServiceLoader}; a plugin counts as here if one of the same class is
     * @return this registry
     */
    public Registry discover(ClassLoader loader) {
        for (Class<? extends Plugin> kind : KINDS) {
            discover(kind, loader);
        }
        return this;
    }

    private <T extends Plugin> void discover(Class<T> kind, ClassLoader loader) {
        Iterator<ServiceLoader.Provider<T>> providers =
                ServiceLoader.load(kind, loader).stream().iterator();
        Set<String> seen = new HashSet<>();
        while (true) {
            String name = "a " + label(kind);
            try {
                if (!providers.hasNext()) {
                    return;
                }
                ServiceLoader.Provider<T> provider = providers.next();
                name = provider.type().getName();
                if (plugins.stream().noneMatch(known -> known.getClass() == provider.type())) {
                    add(provider.get());
                }
            } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
                Throwable cause = e.getCause() == null ? e : e.getCause();
                String failure = name + " could not be loaded: "
                        + (cause instanceof PluginException ? cause.getMessage() : cause);
                if (!seen.add(failure)) {
                    // The service loader keeps throwing the same error, so no further provider can be reached.
                    return;
                }
                reportFailure(failure);
            }
        }
    }

    /**
     * Adds a plugin. Fits that are already running do not see it.
     *
     * @param plugin implements one or more of the {@link #kinds()}. Its id is one word, or two with a space between, of
     *     lower-case letters, digits and hyphens, and no word begins with a hyphen
     * @throws PluginException if its declaration is faulty, or its kind and family already have its id
     */
    public synchronized void add(Plugin plugin) {
        if (!plugin.id().matches("[a-z0-9][a-z0-9-]*( [a-z0-9][a-z0-9-]*)?")) {
            throw new PluginException(
                    "the id '" + plugin.id() + "' is not made of lower-case letters, digits and hyphens");
        }
        if (KINDS.stream().noneMatch(kind -> kind.isInstance(plugin))) {
            throw new PluginException(plugin.getClass().getName() + " implements no service interface");
        }
        for (Class<? extends Plugin> kind : KINDS) {
            if (kind.isInstance(plugin)) {
                find(kind, plugin.family(), plugin.id()).ifPresent(other -> {
                    throw new PluginException("the " + label(kind) + " id '" + plugin.id() + "' is taken by "
                            + other.getClass().getName());
                });
            }
        }
        plugins.add(plugin);
    }

    /**
     * Removes a plugin. A fit that uses it is cancelled after its current iteration; {@link #awaitUnused} waits for
     * that.
     *
     * @param plugin matched by {@code equals}, not by id
     * @return whether it was here
     */
    public synchronized boolean remove(Plugin plugin) {
        return plugins.remove(plugin);
    }

    /** A copy that lacks one plugin. */
    Registry without(Plugin plugin) {
        Registry rest = new Registry();
        rest.plugins.addAll(plugins);
        rest.plugins.remove(plugin);
        return rest;
    }

    /** Begins a fit, which can then end properly even if its plugins are removed. */
    synchronized Lease lease() {
        Lease lease = new Lease();
        lease.snapshot.plugins.addAll(plugins);
        leases.add(lease);
        return lease;
    }

    /**
     * For a host: waits for the fits that use removed plugins to end, so that their code can go.
     *
     * @param removed plugins given to {@link #remove}; this method cancels nothing itself
     * @param limit the longest wait; with zero or less it only looks
     * @return true if no fit uses them, and false if time ran out
     * @throws InterruptedException if the thread is interrupted while it waits
     */
    public synchronized boolean awaitUnused(Collection<? extends Plugin> removed, Duration limit)
            throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        while (leases.stream().anyMatch(lease -> !Collections.disjoint(lease.used, removed))) {
            long left = deadline - System.nanoTime();
            if (left <= 0) {
                return false;
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        return true;
    }

    /** One fit's hold on the plugins. */
    final class Lease implements AutoCloseable {
        private final Registry snapshot = new Registry();
        private final CopyOnWriteArrayList<Plugin> used = new CopyOnWriteArrayList<>();

        private Lease() {}

        /** The plugins as they were when the fit began. */
        Registry plugins() {
            return snapshot;
        }

        /** Notes plugins that the fit cannot do without. */
        void use(Collection<? extends Plugin> needed) {
            used.addAllAbsent(needed);
        }

        /** A plugin in use that has since been removed, if there is one. */
        Optional<Plugin> removed() {
            for (Plugin plugin : used) {
                if (!contains(plugin)) {
                    return Optional.of(plugin);
                }
            }
            return Optional.empty();
        }

        @Override
        public void close() {
            synchronized (Registry.this) {
                leases.remove(this);
                Registry.this.notifyAll();
            }
        }
    }

    /**
     * {@return whether this very plugin is here}
     *
     * @param plugin matched by {@code equals}, not by id
     */
    public boolean contains(Plugin plugin) {
        return plugins.contains(plugin);
    }

    /**
     * {@return the plugins of one kind, by family and id} The list is unmodifiable, and does not follow later changes.
     *
     * @param <T> the kind of plugin
     * @param kind one of the {@link #kinds()}, or {@code Plugin.class} for every plugin
     */
    public <T extends Plugin> List<T> all(Class<T> kind) {
        return plugins.stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .sorted(Comparator.comparing(Plugin::family).thenComparing(Plugin::id))
                .toList();
    }

    /**
     * Looks up a plugin.
     *
     * @param <T> the kind of plugin
     * @param kind its service interface
     * @param family the id of the family that it serves; empty for kinds that serve every family
     * @param id matched exactly
     * @return the plugin, if it is here
     */
    public <T extends Plugin> Optional<T> find(Class<T> kind, String family, String id) {
        for (Plugin plugin : plugins) {
            if (kind.isInstance(plugin)
                    && plugin.family().equals(family)
                    && plugin.id().equals(id)) {
                return Optional.of(kind.cast(plugin));
            }
        }
        return Optional.empty();
    }

    /**
     * As {@link #find}, for a plugin that must exist.
     *
     * @param <T> the kind of plugin
     * @param kind its service interface
     * @param family the id of the family that it serves; empty for kinds that serve every family
     * @param id matched exactly
     * @return the plugin
     * @throws InvalidInputException if it does not, listing the ids that do
     */
    public <T extends Plugin> T require(Class<T> kind, String family, String id) {
        return find(kind, family, id).orElseThrow(() -> {
            List<String> known = all(kind).stream()
                    .filter(p -> p.family().equals(family))
                    .map(Plugin::id)
                    .toList();
            return new InvalidInputException(
                    "unknown " + label(kind) + " '" + id + "'" + (family.isEmpty() ? "" : " for " + family)
                            + (known.isEmpty() ? "; none is installed" : "; available: " + String.join(", ", known)));
        });
    }

    /**
     * Finds the backend that a request which names none would get.
     *
     * @param tensor the values to contract
     * @return the first by id that is the default for them
     * @throws InvalidInputException if there is none
     * @since 1.1
     */
    public Backend backendFor(Tensor tensor) {
        return all(Backend.class).stream()
                .filter(backend -> backend.isDefaultFor(tensor))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(
                        "no backend takes a " + tensor.getClass().getSimpleName() + " by default; name one"));
    }

    /**
     * Finds the solver of a request. A family that has only one solver need not call it {@code auto}.
     *
     * @param request gives the family and the solver's id
     * @return the solver
     * @throws InvalidInputException if there is none, listing those that there are
     * @since 1.1
     */
    public Solver solverFor(FitRequest<?> request) {
        return find(Solver.class, request.family(), request.solver().id()).orElseGet(() -> {
            List<Solver> own = all(Solver.class).stream()
                    .filter(solver -> solver.family().equals(request.family()))
                    .toList();
            return request.solver().isAuto() && own.size() == 1
                    ? own.get(0)
                    : require(Solver.class, request.family(), request.solver().id());
        });
    }

    /**
     * Records why something could not be loaded, for a host that loads plugins in its own way.
     *
     * @param message names the thing and the cause; one that is already recorded is ignored
     */
    public void reportFailure(String message) {
        if (!failures.contains(message)) {
            failures.add(message);
        }
    }

    /**
     * Forgets a failure whose cause has gone.
     *
     * @param message exactly as {@link #failures()} has it; any other is ignored
     */
    public void clearFailure(String message) {
        failures.remove(message);
    }

    /**
     * {@return what could not be loaded, each with its cause} The list is an unmodifiable copy, in the order reported.
     */
    public List<String> failures() {
        return List.copyOf(failures);
    }

    /**
     * {@return a kind's name in messages, such as {@code step size}}
     *
     * @param kind a service interface, whose simple name is split into lower-case words
     */
    public static String label(Class<? extends Plugin> kind) {
        return kind.getSimpleName().replaceAll("(?<=[a-z])(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
    }
}
