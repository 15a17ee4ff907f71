package dev.polyad.osgi.internal.launch;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.wiring.FrameworkWiring;

/** Keeps the container in step with the jars in a folder, and names each that it cannot use with the cause. */
final class DeployFolder {
    private static final long POLL_MILLIS = 300;

    private final Path folder;
    private final Container container;
    private final Map<Path, Bundle> bundles = new HashMap<>();
    private Map<Path, Stamp> applied = Map.of();

    private record Stamp(long size, FileTime modified) {}

    DeployFolder(Path folder, Container container) {
        this.folder = folder;
        this.container = container;
    }

    /** Deploys what is there now. */
    void deploy() throws IOException, InterruptedException {
        apply(scan());
    }

    /** Follows the folder until interrupted. A change counts once two polls agree, so that no half-copied jar is read. */
    void watch() {
        Map<Path, Stamp> previous = applied;
        try {
            while (true) {
                Thread.sleep(POLL_MILLIS);
                Map<Path, Stamp> current = scan();
                if (current.equals(previous) && !current.equals(applied)) {
                    apply(current).forEach(Launcher::tell);
                }
                previous = current;
            }
        } catch (IOException e) {
            Launcher.tell(folder + " is no longer watched: " + e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Map<Path, Stamp> scan() throws IOException {
        Map<Path, Stamp> stamps = new TreeMap<>();
        try (DirectoryStream<Path> jars = Files.newDirectoryStream(folder, "*.jar")) {
            for (Path jar : jars) {
                try {
                    BasicFileAttributes file = Files.readAttributes(jar, BasicFileAttributes.class);
                    stamps.put(jar, new Stamp(file.size(), file.lastModifiedTime()));
                } catch (NoSuchFileException deleted) {
                    // Deleted since it was listed.
                }
            }
        } catch (NoSuchFileException absent) {
            // The folder may be made later.
        }
        return stamps;
    }

    /** Returns what was done. */
    private List<String> apply(Map<Path, Stamp> current) throws InterruptedException {
        List<String> done = new ArrayList<>();
        bundles.values().removeIf(bundle -> bundle.getState() == Bundle.UNINSTALLED);
        Set<Bundle> toStart = new TreeSet<>();
        // Removals come first, so that a renamed jar does not clash with its old bundle.
        List<Path> jars = Stream.concat(
                        bundles.keySet().stream().filter(jar -> !current.containsKey(jar)), current.keySet().stream())
                .toList();
        for (Path jar : jars) {
            if (!bundles.containsKey(jar) || !Objects.equals(current.get(jar), applied.get(jar))) {
                try {
                    done.add(
                            (current.containsKey(jar) ? load(jar, toStart) : uninstall(jar)) + " " + jar.getFileName());
                } catch (IOException | BundleException e) {
                    Launcher.tell(jar + " could not be deployed: " + e.getMessage());
                }
            }
        }
        applied = current;
        refresh();
        // The change may have brought what an earlier bundle was missing.
        Arrays.stream(container.context().getBundles())
                .filter(bundle -> bundles.containsValue(bundle) && bundle.getState() == Bundle.INSTALLED)
                .filter(bundle -> bundle.adapt(BundleStartLevel.class).isPersistentlyStarted())
                .forEach(toStart::add);
        toStart.forEach(Container::start);
        return done;
    }

    private String load(Path jar, Set<Bundle> toStart) throws IOException, BundleException {
        if (Container.symbolicName(jar).isEmpty()) {
            throw new BundleException("it is no OSGi bundle: its manifest has no " + Constants.BUNDLE_SYMBOLICNAME);
        }
        Bundle known = bundles.get(jar);
        if (known == null) {
            Bundle installed = container.install(jar);
            bundles.put(jar, installed);
            toStart.add(installed);
            return "installed";
        }
        // Stopped by hand, since an update would start it once before the refresh and once after.
        known.stop();
        toStart.add(known);
        try (InputStream in = Files.newInputStream(jar)) {
            known.update(in);
        }
        return "updated";
    }

    private String uninstall(Path jar) throws BundleException {
        Objects.requireNonNull(bundles.remove(jar)).uninstall();
        return "uninstalled";
    }

    /** Refreshes the bundles, so that their old class loaders can be collected. */
    private void refresh() throws InterruptedException {
        FrameworkWiring wiring = container.context().getBundle().adapt(FrameworkWiring.class);
        CountDownLatch refreshed = new CountDownLatch(1);
        wiring.refreshBundles(null, event -> refreshed.countDown());
        refreshed.await();
    }
}
