package dev.polyad.osgi.internal.host;

import dev.polyad.Polyad;
import dev.polyad.Registry;
import dev.polyad.engine.Engine;
import dev.polyad.spi.Format;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Plugin;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceRegistration;

/** The service {@link Polyad}. Each bundle gets its own on the one registry, so that closing it ends no other's fits. */
final class EntryPoint implements ServiceFactory<Polyad> {
    private final Registry registry;
    /** The components of a bundle share its service, so only releasing it ends it. */
    private final Map<Polyad, Polyad> owners = new ConcurrentHashMap<>();

    private volatile @Nullable ServiceRegistration<Polyad> registration;

    EntryPoint(Registry registry) {
        this.registry = registry;
    }

    void register(BundleContext context) {
        registration = context.registerService(Polyad.class, this, FrameworkUtil.asDictionary(properties()));
        announce();
    }

    void unregister() {
        ServiceRegistration<Polyad> current = registration;
        registration = null;
        if (current != null) {
            current.unregister();
        }
    }

    /** Updates the service's properties. Listeners run within this call, so it holds no lock, and repeats if the plugins changed meanwhile. */
    void announce() {
        ServiceRegistration<Polyad> current = registration;
        if (current == null) {
            return;
        }
        try {
            Map<String, List<String>> announced;
            do {
                announced = properties();
                current.setProperties(FrameworkUtil.asDictionary(announced));
            } while (!announced.equals(properties()));
        } catch (IllegalStateException unregistered) {
            // The host stopped in another thread.
            registration = null;
        }
    }

    private Map<String, List<String>> properties() {
        return Map.of(
                "polyad.families",
                registry.all(Engine.class).isEmpty() ? List.of() : ids(ModelFamily.class),
                "polyad.formats",
                ids(Format.class));
    }

    private List<String> ids(Class<? extends Plugin> kind) {
        return registry.all(kind).stream().map(Plugin::id).toList();
    }

    @Override
    public Polyad getService(Bundle bundle, ServiceRegistration<Polyad> service) {
        Polyad own = Polyad.using(registry);
        Polyad shared = own.shared();
        owners.put(shared, own);
        return shared;
    }

    @Override
    public void ungetService(Bundle bundle, ServiceRegistration<Polyad> service, Polyad polyad) {
        Optional.ofNullable(owners.remove(polyad)).ifPresent(Polyad::close);
    }
}
