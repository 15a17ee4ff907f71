package dev.polyad.osgi.internal.launch;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;
import org.osgi.framework.wiring.BundleRevision;

/** A running framework. Its cache is a temporary folder, so the distribution may be read-only or run twice at once. */
final class Container implements AutoCloseable {
    private static final long STOP_MILLIS = 10_000;
    private static final String EXTRA = Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA;
    private static final String VECTOR = "jdk.incubator.vector";

    private final Path cache = Files.createTempDirectory("polyad-osgi-");
    private final Framework framework;

    Container() throws IOException, BundleException {
        framework = ServiceLoader.load(FrameworkFactory.class)
                .findFirst()
                .orElseThrow(() -> new BundleException("the folder osgi holds no OSGi framework"))
                .newFramework(Map.of(Constants.FRAMEWORK_STORAGE, cache.toString(), EXTRA, extraPackages()));
        framework.start();
    }

    /**
     * Loads the Vector API as the command line does, since --add-modules prints a warning that nothing turns off. The
     * framework does not export such a late module by itself.
     */
    private static String extraPackages() {
        String given = System.getProperty(EXTRA, "");
        if (ModuleLayer.boot().findModule(VECTOR).isPresent()) {
            return given;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, VECTOR);
            return given.isBlank() ? VECTOR : given + "," + VECTOR;
        } catch (ReflectiveOperationException e) {
            // The scalar kernels run instead, and each fit says so.
            return given;
        }
    }

    BundleContext context() {
        return framework.getBundleContext();
    }

    /** The jar's name as a bundle, if it is one. */
    static Optional<String> symbolicName(Path jar) throws IOException {
        try (JarFile file = new JarFile(jar.toFile())) {
            Manifest manifest = file.getManifest();
            return Optional.ofNullable(manifest)
                    .map(found -> found.getMainAttributes().getValue(Constants.BUNDLE_SYMBOLICNAME))
                    .map(header -> header.replaceFirst(";.*", "").strip());
        }
    }

    Bundle install(Path jar) throws IOException, BundleException {
        try (InputStream in = Files.newInputStream(jar)) {
            return context().installBundle(jar.toUri().toString(), in);
        }
    }

    /** Starts a bundle, or says why it cannot start. The others go on either way. */
    static void start(Bundle bundle) {
        try {
            BundleRevision revision = bundle.adapt(BundleRevision.class);
            if (revision != null && (revision.getTypes() & BundleRevision.TYPE_FRAGMENT) == 0) {
                bundle.start();
            }
        } catch (BundleException e) {
            // Felix states each missing requirement twice.
            String reason = String.valueOf(e.getMessage()).replaceFirst(" Unresolved requirements:.*", "");
            Launcher.tell(bundle.getSymbolicName() + " " + bundle.getVersion() + " did not start: " + reason
                    + (e.getCause() == null ? "" : " " + e.getCause()));
        }
    }

    void awaitStop() throws InterruptedException {
        framework.waitForStop(0);
    }

    @Override
    public synchronized void close() {
        if (!Files.exists(cache)) {
            return;
        }
        try {
            framework.stop();
            framework.waitForStop(STOP_MILLIS);
            try (Stream<Path> files = Files.walk(cache)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        } catch (BundleException | IOException e) {
            Launcher.tell("could not remove " + cache + ": " + e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
