package dev.polyad.osgi.internal.host;

import dev.polyad.Registry;
import dev.polyad.spi.Plugin;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.util.tracker.BundleTracker;

/** Publishes the plugins of each started bundle as that bundle's services, and offers them to the registry. */
final class Extender extends BundleTracker<Extender.Published> {
    private final Selection selection;

    record Published(Offer offer, List<ServiceRegistration<?>> services) {}

    Extender(BundleContext context, Selection selection) {
        super(context, Bundle.STARTING | Bundle.ACTIVE, null);
        this.selection = selection;
    }

    @Override
    public @Nullable Published addingBundle(Bundle bundle, @Nullable BundleEvent event) {
        // A lazy bundle stays STARTING until a class is loaded from it. Any other is met again once it is active.
        boolean lazy = bundle.getHeaders("").get(Constants.BUNDLE_ACTIVATIONPOLICY) != null;
        BundleContext owner = bundle.getBundleContext();
        if (owner == null
                || bundle.getBundleId() == Constants.SYSTEM_BUNDLE_ID
                || (bundle.getState() == Bundle.STARTING && !lazy)) {
            return null;
        }
        return Declarations.of(bundle).map(offer -> publish(owner, offer)).orElse(null);
    }

    /** Adds to the registry before registering the services, so that a service listener can fit with the plugin at once. */
    private Published publish(BundleContext owner, Offer offer) {
        selection.add(offer);
        List<ServiceRegistration<?>> services = new ArrayList<>();
        try {
            for (Plugin plugin : offer.plugins) {
                String[] kinds = Registry.kinds().stream()
                        .filter(kind -> kind.isInstance(plugin))
                        .map(Class::getName)
                        .toArray(String[]::new);
                services.add(owner.registerService(kinds, plugin, FrameworkUtil.asDictionary(properties(plugin))));
            }
        } catch (IllegalStateException stopped) {
            // The bundle stopped in another thread, which took its services away; removedBundle follows.
            services.clear();
        }
        return new Published(offer, services);
    }

    static Map<String, String> properties(Plugin plugin) {
        return Map.of(
                "polyad.id",
                plugin.id(),
                "polyad.family",
                plugin.family(),
                "polyad.module",
                plugin.module(),
                "polyad.version",
                plugin.version(),
                Constants.SERVICE_DESCRIPTION,
                plugin.description());
    }

    @Override
    public void removedBundle(Bundle bundle, @Nullable BundleEvent event, Published published) {
        try {
            published.services().forEach(ServiceRegistration::unregister);
        } catch (IllegalStateException stopped) {
            // The bundle stopped in another thread, and the framework unregisters the rest.
        } finally {
            selection.remove(published.offer());
        }
    }
}
