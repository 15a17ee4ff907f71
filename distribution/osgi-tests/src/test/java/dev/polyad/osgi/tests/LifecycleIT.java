package dev.polyad.osgi.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Polyad;
import dev.polyad.osgi.tests.plugins.Idle;
import dev.polyad.spi.Solver;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.wiring.BundleWiring;

/** Bundles that come, change and go. */
class LifecycleIT extends InFelix {
    private static final String ALS = "solver cp als";

    static Stream<List<Path>> startOrders() {
        return orders(List.of(Felix.API, Felix.CORE, Felix.CP, Felix.HOST));
    }

    private static Stream<List<Path>> orders(List<Path> jars) {
        return jars.isEmpty()
                ? Stream.of(List.of())
                : jars.stream()
                        .flatMap(first -> orders(jars.stream()
                                        .filter(jar -> !jar.equals(first))
                                        .toList())
                                .map(rest -> Stream.concat(Stream.of(first), rest.stream())
                                        .toList()));
    }

    @ParameterizedTest(name = "order {index}")
    @MethodSource("startOrders")
    void bundlesStartInAnyOrder(List<Path> order) throws Exception {
        felix.start(order.toArray(Path[]::new));

        assertEquals(1, felix.services(Polyad.class, "(polyad.families=cp)").size());
        assertFitted(fitCp(felix.probe(), "als"));
    }

    @Test
    void aModuleIsInstalledUpdatedAndUninstalledWhileRunning() throws Exception {
        felix.start(Felix.API, Felix.CORE, Felix.HOST);
        Probe probe = felix.probe();
        assertContains("unknown model family", assertThrows(RuntimeException.class, () -> fitCp(probe, "als")));

        Bundle cp = felix.start(Jar.of(Felix.CP).version("1.1.0"));
        assertEquals("1.1.0", fitCp(probe, "als").get("module module-cp"));

        cp.update(Jar.of(Felix.CP).version("1.2.0").open());
        assertEquals("1.2.0", fitCp(probe, "als").get("module module-cp"));
        assertEquals(1, felix.services(Solver.class, "(polyad.id=als)").size());

        cp.uninstall();
        assertNull(probe.plugins().get(ALS));
        assertEquals(List.of(), felix.services(Solver.class, null));
        assertEquals(List.of(), felix.services(Polyad.class, "(polyad.families=cp)"));
    }

    @Test
    void theHostTakesItsServicesAlongAndBringsThemBack() throws Exception {
        Bundle host = felix.start(Felix.API, Felix.CORE, Felix.CP, Felix.HOST);

        host.stop();
        assertEquals(List.of(), felix.services(Solver.class, null));
        assertEquals(List.of(), felix.services(Polyad.class, null));

        host.start();
        assertFitted(fitCp(felix.probe(), "als"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"module-cp", "framework-core", "polyad-osgi"})
    void aFitInFlightEndsCleanlyWhenABundleIsTakenAway(String artifact) throws Exception {
        felix.start(Felix.API, Felix.CORE, Felix.CP, Felix.HOST);
        Bundle victim = felix.install(Felix.jar(artifact));
        Probe probe = felix.probe();
        CountDownLatch running = new CountDownLatch(1);
        // Slow iterations leave time for the refresh to overtake a fit that the host did not wait for.
        CompletableFuture<Map<String, String>> fit = CompletableFuture.supplyAsync(
                () -> probe.fitForever(() -> {
                    running.countDown();
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
                }),
                task -> new Thread(task).start());
        running.await();

        victim.uninstall();
        felix.refresh();

        assertEquals("cancelled", fit.get().get("stopReason"));
        assertContains("best model so far", fit.get().get("warnings"));
        assertTrue(Double.parseDouble(fit.get().get("error")) < 1);
    }

    @Test
    void aFitGoesOnWhileOtherBundlesComeAndGo() throws Exception {
        felix.start(Felix.API, Felix.CORE, Felix.CP, Felix.HOST);
        Probe probe = felix.probe();
        AtomicInteger iterations = new AtomicInteger();
        CompletableFuture<Map<String, String>> fit = CompletableFuture.supplyAsync(
                () -> probe.fitForever(iterations::incrementAndGet), task -> new Thread(task).start());
        awaitMore(iterations, fit);

        felix.start(Jar.ofSolvers("other", Idle.class)).uninstall();
        felix.probe().close();
        awaitMore(iterations, fit);

        assertFalse(fit.isDone());
        probe.close();
        assertEquals("cancelled", fit.get().get("stopReason"));
        // Other components of the bundle share that service.
        assertFitted(fitCp(probe, "auto"));
    }

    private static void awaitMore(AtomicInteger iterations, CompletableFuture<?> fit) throws InterruptedException {
        int goal = iterations.get() + 50;
        while (iterations.get() < goal && !fit.isDone()) {
            Thread.sleep(10);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"module-cp", "framework-core"})
    void theClassLoaderOfARemovedBundleIsCollected(String artifact) throws Exception {
        felix.start(Felix.API, Felix.CORE, Felix.CP, Felix.HOST);
        Probe probe = felix.probe();
        assertFitted(fitCp(probe, "auto"));

        WeakReference<ClassLoader> loader = remove(Felix.jar(artifact));

        for (int attempt = 0; attempt < 100 && loader.get() != null; attempt++) {
            System.gc();
            Thread.sleep(100);
        }
        assertNull(loader.get());
        assertNull(probe.plugins().get(ALS));
    }

    private WeakReference<ClassLoader> remove(Path jar) throws Exception {
        Bundle bundle = felix.install(jar);
        WeakReference<ClassLoader> loader =
                new WeakReference<>(bundle.adapt(BundleWiring.class).getClassLoader());
        bundle.uninstall();
        felix.refresh();
        return loader;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void ofTwoVersionsBothArePublishedAndTheHigherIsUsed(boolean higherFirst) throws Exception {
        felix.start(Felix.API, Felix.CORE, Felix.HOST);
        Bundle lower = felix.install(Jar.of(Felix.CP).version("1.9.0"));
        Bundle higher = felix.install(Jar.of(Felix.CP).version("1.10.0"));
        (higherFirst ? higher : lower).start();
        (higherFirst ? lower : higher).start();
        Probe probe = felix.probe();

        assertEquals(
                Set.of("1.9.0", "1.10.0"),
                felix.services(Solver.class, "(polyad.id=als)").stream()
                        .map(service -> service.getProperty("polyad.version"))
                        .collect(Collectors.toSet()));
        assertEquals("1.10.0", fitCp(probe, "auto").get("module module-cp"));
        assertEquals(List.of(), probe.failures());

        higher.uninstall();
        assertEquals("1.9.0", fitCp(probe, "auto").get("module module-cp"));
    }

    @Test
    void aBundleForALaterApiDoesNotResolve() throws Exception {
        felix.start(Felix.API, Felix.CORE, Felix.HOST);
        Jar later = Jar.of(Felix.CP);
        later.header("Import-Package", later.header("Import-Package").replaceAll("\\[1\\.\\d+,2\\)", "[2.0,3)"));

        assertDoesNotResolve(felix.install(later));
        assertNull(felix.probe().plugins().get(ALS));
    }

    @Test
    void noBundleResolvesAgainstTheNextMajorApi() throws Exception {
        Jar api = Jar.of(Felix.API).version("2.0.0").without("Import-Package");
        felix.start(api.header("Export-Package", api.header("Export-Package").replace("version=\"1.", "version=\"2.")));

        assertDoesNotResolve(felix.install(Felix.HOST));
        felix.installFromLib(name -> !name.equals("dev.polyad.api")).stream()
                .filter(bundle -> String.valueOf(bundle.getHeaders().get("Import-Package"))
                        .contains("dev.polyad"))
                .forEach(LifecycleIT::assertDoesNotResolve);
    }

    private static void assertDoesNotResolve(Bundle bundle) {
        BundleException refusal = assertThrows(BundleException.class, bundle::start, bundle::toString);
        assertEquals(BundleException.RESOLVE_ERROR, refusal.getType());
        // Equinox and Felix word it differently.
        assertContains(
                "osgi.wiring.package=dev.polyad",
                refusal.getMessage().replace("Import-Package: ", "osgi.wiring.package="));
    }
}
