package dev.polyad.engine;

import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.Registry;
import dev.polyad.spi.Plugin;
import dev.polyad.tensor.ShapeException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Tells a fault of a plugin from bad input and from a failure of the caller's own code, and names the plugin. */
public final class Blame {
    private Blame() {}

    /** The mark on an exception that the caller's own callback threw. */
    private static final class ThrownByCallback extends Exception {
        private static final long serialVersionUID = 1L;

        ThrownByCallback() {
            super("caused by the caller's own code", null, false, false);
        }
    }

    /** Runs the caller's code, so that whatever it throws reaches the caller as it is. */
    public static <T> T callback(Supplier<T> code) {
        try {
            return code.get();
        } catch (RuntimeException | Error e) {
            onCaller(e);
            throw e;
        }
    }

    /** Marks an exception as the caller's own doing, so that no plugin that it passes through is blamed. */
    public static <T extends Throwable> T onCaller(T thrown) {
        if (!isFromCallback(thrown)) {
            thrown.addSuppressed(new ThrownByCallback());
        }
        return thrown;
    }

    private static boolean isFromCallback(Throwable thrown) {
        return Arrays.stream(thrown.getSuppressed()).anyMatch(ThrownByCallback.class::isInstance);
    }

    /**
     * Runs a plugin's own work, in which sizes that do not fit are its fault.
     *
     * @throws PluginException for anything but a refusal, naming the plugin and any other that it had called
     */
    public static <T> T work(Registry registry, Plugin plugin, Supplier<T> code) {
        return guard(registry, plugin, code, true);
    }

    /** As {@link #work}, for a plugin that takes its sizes from the user's input. */
    public static <T> T reading(Registry registry, Plugin plugin, Supplier<T> code) {
        return guard(registry, plugin, code, false);
    }

    private static <T> T guard(Registry registry, Plugin plugin, Supplier<T> code, boolean sizesAreOwn) {
        try {
            return code.get();
        } catch (ShapeException e) {
            if (isFromCallback(e)) {
                throw e;
            }
            // The caller's own exception is passed on without blaming a plugin.
            throw sizesAreOwn
                    ? fault(registry, plugin, e)
                    : new InvalidInputException(String.valueOf(e.getMessage()), e);
        } catch (InvalidInputException | PluginException | InvalidPathException | UncheckedIOException e) {
            throw e;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            if (isFromCallback(e)) {
                throw e;
            }
            throw fault(registry, plugin, e);
        }
    }

    /** A plugin's kind and id, as in "the solver 'als'". */
    public static String name(Plugin plugin) {
        return "the "
                + Registry.kinds().stream()
                        .filter(kind -> kind.isInstance(plugin))
                        .map(Registry::label)
                        .findFirst()
                        .orElse("plugin")
                + " '" + plugin.id() + "'";
    }

    private static PluginException fault(Registry registry, Plugin caller, Throwable thrown) {
        Plugin culprit = innermost(registry, thrown).orElse(caller);
        boolean ofClasses = thrown instanceof NoClassDefFoundError
                || (thrown instanceof ClassCastException && !culprit.family().isEmpty());
        return new PluginException(
                name(culprit) + " failed"
                        + (culprit.equals(caller) || caller instanceof Engine ? "" : " within " + name(caller)) + ": "
                        + (thrown instanceof ShapeException ? thrown.getMessage() : thrown) + " (a fault in "
                        + culprit.module() + ")"
                        + (ofClasses
                                ? "; a library belongs in one sub-folder with its plugin, and a jar must not hold copies of another's classes"
                                : ""),
                thrown);
    }

    /** The plugin whose own class, or one nested in it, is nearest to the failure. */
    private static Optional<Plugin> innermost(Registry registry, Throwable thrown) {
        List<Plugin> plugins = registry.all(Plugin.class);
        return Arrays.stream(thrown.getStackTrace())
                .map(StackTraceElement::getClassName)
                .takeWhile(name -> !name.equals(Blame.class.getName()))
                .flatMap(name -> plugins.stream()
                        .filter(plugin ->
                                (name + "$").startsWith(plugin.getClass().getName() + "$")))
                .findFirst();
    }
}
