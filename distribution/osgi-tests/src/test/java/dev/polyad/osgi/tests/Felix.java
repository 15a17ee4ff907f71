package dev.polyad.osgi.tests;

import dev.polyad.Polyad;
import dev.polyad.osgi.tests.client.Client;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;
import org.osgi.framework.wiring.FrameworkWiring;

/** A framework, Felix or under the profile equinox Equinox, that sees nothing of the tests' class path but {@link Probe}. */
final class Felix implements AutoCloseable {
    static final Path HOME =
            Path.of("../archive/target/polyad").toAbsolutePath().normalize();
    static final Path API = jar("framework-api");
    static final Path CORE = jar("framework-core");
    static final Path CP = jar("module-cp");
    static final Path HOST = jar("polyad-osgi");

    private final Framework framework;

    Felix(Path cache) throws BundleException {
        framework = ServiceLoader.load(FrameworkFactory.class)
                .findFirst()
                .orElseThrow()
                .newFramework(Map.of(
                        Constants.FRAMEWORK_STORAGE,
                        cache.toString(),
                        Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
                        Probe.class.getPackageName(),
                        // The JVM weaves its own classes into Netty's flight recorder events.
                        Constants.FRAMEWORK_BOOTDELEGATION,
                        "jdk.jfr.*",
                        "felix.bootdelegation.implicit",
                        "false"));
        framework.start();
    }

    /** A jar of the distribution. */
    static Path jar(String artifact) {
        try (Stream<Path> files = Files.walk(HOME)) {
            return files.filter(file -> file.getFileName().toString().matches(artifact + "-\\d.*\\.jar"))
                    .findFirst()
                    .orElseThrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<Path> jarsIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        }
    }

    Bundle install(Path jar) throws BundleException {
        return framework.getBundleContext().installBundle(jar.toUri().toString());
    }

    Bundle install(Jar jar) throws IOException, BundleException {
        return framework.getBundleContext().installBundle(UUID.randomUUID().toString(), jar.open());
    }

    /** Installs bundles of the folder lib, chosen by symbolic name. The command line is not for containers. */
    List<Bundle> installFromLib(Predicate<String> wanted) throws IOException, BundleException {
        List<Bundle> bundles = new ArrayList<>();
        for (Path jar : jarsIn(HOME.resolve("lib"))) {
            String name = Jar.of(jar).header(Constants.BUNDLE_SYMBOLICNAME);
            if (name != null && !name.equals("dev.polyad.cli") && wanted.test(name)) {
                bundles.add(install(jar));
            }
        }
        return bundles;
    }

    /** Installs all, then starts them in this order, and gives the last. */
    Bundle start(Path... jars) throws BundleException {
        List<Bundle> bundles = new ArrayList<>();
        for (Path jar : jars) {
            bundles.add(install(jar));
        }
        for (Bundle bundle : bundles) {
            bundle.start();
        }
        return bundles.get(bundles.size() - 1);
    }

    Bundle start(Jar jar) throws IOException, BundleException {
        Bundle bundle = install(jar);
        bundle.start();
        return bundle;
    }

    /** A new bundle that uses the service Polyad. */
    Probe probe() throws IOException, BundleException, ReflectiveOperationException {
        Bundle bundle = start(Jar.ofPackage("client-" + UUID.randomUUID(), Client.class));
        BundleContext context = bundle.getBundleContext();
        Object polyad = context.getService(context.getServiceReference(Polyad.class.getName()));
        return (Probe) bundle.loadClass(Client.class.getName())
                .getConstructor(Object.class)
                .newInstance(polyad);
    }

    List<ServiceReference<?>> services(Class<?> type, String filter) throws InvalidSyntaxException {
        ServiceReference<?>[] found = framework.getBundleContext().getAllServiceReferences(type.getName(), filter);
        return found == null ? List.of() : List.of(found);
    }

    void refresh() throws InterruptedException {
        CountDownLatch done = new CountDownLatch(1);
        framework.adapt(FrameworkWiring.class).refreshBundles(null, event -> done.countDown());
        done.await();
    }

    @Override
    public void close() throws BundleException, InterruptedException {
        framework.stop();
        framework.waitForStop(0);
    }
}
