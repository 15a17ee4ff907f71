package dev.polyad.osgi.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.polyad.osgi.tests.plugins.Idle;
import dev.polyad.spi.Solver;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;

/** Plugins from other people's bundles, sound and faulty. */
class OtherPluginsIT extends InFelix {
    private static final String IDLE = "solver cp idle";

    private Bundle cp;
    private Probe probe;

    @BeforeEach
    void startPolyad() throws Exception {
        cp = felix.start(Felix.API, Felix.CORE, Felix.HOST, Felix.CP);
        probe = felix.probe();
    }

    @Test
    void aDeclarativeServicesComponentIsUsed() throws Exception {
        felix.start(Felix.jarsIn(Path.of("target", "declarative-services")).toArray(Path[]::new));
        Bundle bundle = felix.start(Jar.ofPackage("component", Idle.class)
                .header("Service-Component", "OSGI-INF/idle.xml")
                .file("OSGI-INF/idle.xml", """
                        <scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.3.0" name="idle">
                          <implementation class="%s"/>
                          <service><provide interface="dev.polyad.spi.Solver"/></service>
                        </scr:component>
                        """.formatted(Idle.class.getName())));

        assertEquals("idle", fitCp(probe, "idle").get("solver"));
        bundle.stop();
        assertNull(probe.plugins().get(IDLE));
    }

    @Test
    void aServiceWithAHigherRankingReplacesABuiltInPluginUntilItGoes() throws Exception {
        Bundle bundle = felix.start(Jar.ofPackage("by-hand", Idle.class).version("7.0.0"));
        ServiceRegistration<?> registration = bundle.getBundleContext()
                .registerService(
                        Solver.class.getName(),
                        bundle.loadClass(Idle.Impostor.class.getName())
                                .getConstructor()
                                .newInstance(),
                        FrameworkUtil.asDictionary(Map.of(Constants.SERVICE_RANKING, 1)));
        assertEquals("7.0.0", probe.plugins().get("solver cp als"));

        registration.unregister();
        assertFitted(fitCp(probe, "als"));
        assertEquals(List.of(), probe.failures());
    }

    @Test
    void aLazyBundleIsFound() throws Exception {
        felix.install(Jar.ofSolvers("lazy", Idle.class).header(Constants.BUNDLE_ACTIVATIONPOLICY, "lazy"))
                .start(Bundle.START_ACTIVATION_POLICY);

        assertEquals("idle", fitCp(probe, "idle").get("solver"));
        assertEquals(1, felix.services(Solver.class, "(polyad.id=idle)").size());
        assertEquals(List.of(), probe.failures());
    }

    @Test
    void faultyPluginsAreNamedAndTheRestWork() throws Exception {
        Bundle bundle = felix.start(
                Jar.ofSolvers("mixed", Idle.Throwing.class, String.class, Jar.class, Idle.Impostor.class, Idle.class));

        assertEquals(4, probe.failures().size());
        assertContains("mixed 1.0.0: ", probe.failures());
        assertContains(
                "Throwing could not be loaded: java.lang.IllegalStateException: no licence key", probe.failures());
        assertContains("String could not be loaded: it does not implement", probe.failures());
        assertContains("Impostor is not in use: the solver id 'als' is taken", probe.failures());
        assertEquals("idle", fitCp(probe, "idle").get("solver"));
        assertFitted(fitCp(probe, "als"));

        bundle.uninstall();
        assertEquals(List.of(), probe.failures());
    }

    @Test
    void aRepeatedIdTakesOverWhenTheFirstGoes() throws Exception {
        felix.start(Jar.ofSolvers("second", Idle.Impostor.class).version("7.0.0"));
        assertEquals(cp.getVersion().toString(), probe.plugins().get("solver cp als"));

        cp.stop();
        assertEquals("7.0.0", probe.plugins().get("solver cp als"));
    }

    @Test
    void aHigherVersionThatLoadsNothingLeavesTheLowerInUse() throws Exception {
        felix.start(Jar.ofSolvers("solvers", Idle.class));
        felix.start(Jar.ofSolvers("solvers", Idle.Throwing.class).version("2.0.0"));

        assertEquals("1.0.0", probe.plugins().get(IDLE));
        assertContains("solvers 2.0.0", probe.failures());
    }

    @Test
    void aBundleThatDoesNotImportTheApiIsToldSo() throws Exception {
        felix.start(Jar.ofSolvers("plain", Idle.class).without(Constants.IMPORT_PACKAGE));

        assertContains("does not import the host's package dev.polyad.spi", probe.failures());
    }
}
