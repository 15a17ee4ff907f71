package dev.polyad.osgi.internal.host;

import dev.polyad.PluginException;
import dev.polyad.Registry;
import dev.polyad.spi.Plugin;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;

/** Makes the plugins that a bundle lists in {@code META-INF/services}, as the service loader does outside OSGi. */
final class Declarations {
    private Declarations() {}

    /** Nothing, for a bundle that lists no plugin. */
    static Optional<Offer> of(Bundle bundle) {
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        if (wiring == null) {
            return Optional.empty();
        }
        List<String> failures = new ArrayList<>();
        // A class that is listed under several kinds is one plugin.
        Map<String, Class<? extends Plugin>> listed = new LinkedHashMap<>();
        for (Class<? extends Plugin> kind : Registry.kinds()) {
            for (URL file : wiring.findEntries("META-INF/services", kind.getName(), 0)) {
                try {
                    classNames(file).forEach(name -> listed.put(name, kind));
                } catch (IOException | UncheckedIOException e) {
                    failures.add(file.getPath() + " could not be read: " + e.getMessage());
                }
            }
        }
        List<Plugin> plugins = new ArrayList<>();
        listed.forEach((name, kind) -> {
            try {
                plugins.add(create(bundle, name, kind));
            } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
                failures.add(name + " could not be loaded: " + cause(e));
            }
        });
        return plugins.isEmpty() && failures.isEmpty()
                ? Optional.empty()
                : Optional.of(new Offer(bundle, 0, plugins, failures));
    }

    private static List<String> classNames(URL file) throws IOException {
        try (BufferedReader reader =
                new BufferedReader(new InputStreamReader(file.openStream(), StandardCharsets.UTF_8))) {
            return reader.lines()
                    .map(line -> line.replaceFirst("#.*", "").strip())
                    .filter(name -> !name.isEmpty())
                    .toList();
        }
    }

    private static Plugin create(Bundle bundle, String name, Class<? extends Plugin> kind)
            throws ReflectiveOperationException {
        if (!sees(bundle, kind)) {
            throw new PluginException("its bundle does not import the host's package " + kind.getPackageName());
        }
        Class<?> type = bundle.loadClass(name);
        if (!kind.isAssignableFrom(type)) {
            throw new PluginException("it does not implement " + kind.getName());
        }
        Plugin plugin = kind.cast(type.getConstructor().newInstance());
        // A faulty declaration shows here, and not while the plugin is being published.
        Registry.empty().add(plugin);
        Extender.properties(plugin);
        return plugin;
    }

    private static boolean sees(Bundle bundle, Class<?> kind) {
        try {
            return bundle.loadClass(kind.getName()) == kind;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }

    private static String cause(Throwable thrown) {
        boolean wrapped = thrown instanceof InvocationTargetException || thrown instanceof ExceptionInInitializerError;
        Throwable cause = wrapped ? Objects.requireNonNullElse(thrown.getCause(), thrown) : thrown;
        return cause instanceof PluginException ? String.valueOf(cause.getMessage()) : cause.toString();
    }
}
