package dev.polyad.osgi.internal.host;

import dev.polyad.Registry;
import dev.polyad.spi.Plugin;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.Filter;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.util.tracker.ServiceTracker;

/** Offers to the registry the plugins that others register as services, by hand or through Declarative Services. */
final class Whiteboard extends ServiceTracker<Object, Offer> {
    private final Selection selection;

    Whiteboard(BundleContext context, Selection selection) {
        super(context, anyKind(context), null);
        this.selection = selection;
    }

    private static Filter anyKind(BundleContext context) {
        try {
            return context.createFilter(Registry.kinds().stream()
                    .map(kind -> "(" + Constants.OBJECTCLASS + "=" + kind.getName() + ")")
                    .collect(Collectors.joining("", "(|", ")")));
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException("class names make a valid filter", e);
        }
    }

    @Override
    public @Nullable Offer addingService(ServiceReference<Object> reference) {
        Bundle bundle = reference.getBundle();
        Object service = context.getService(reference);
        // What the extender publishes is on offer already.
        if (bundle == null
                || !(service instanceof Plugin plugin)
                || selection.origin(plugin).isPresent()) {
            context.ungetService(reference);
            return null;
        }
        int ranking = reference.getProperty(Constants.SERVICE_RANKING) instanceof Integer given ? given : 0;
        Offer offer = new Offer(bundle, ranking, List.of(plugin), List.of());
        selection.add(offer);
        return offer;
    }

    @Override
    public void removedService(ServiceReference<Object> reference, Offer offer) {
        selection.remove(offer);
        context.ungetService(reference);
    }
}
