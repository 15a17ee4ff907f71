package dev.polyad.osgi.internal.host;

import dev.polyad.PluginException;
import dev.polyad.Registry;
import dev.polyad.spi.Plugin;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Decides which of the plugins on offer are in the registry. A module counts only in its highest version, so that
 * versions never mix. Of two plugins with one id, the higher service ranking wins, and then the earlier.
 */
final class Selection {
    /** How long a stopping bundle is held for fits to end their current iteration. */
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final System.Logger log = System.getLogger("dev.polyad.osgi");
    private final Registry registry;
    private final Runnable onChange;
    private final List<Offer> offers = new CopyOnWriteArrayList<>();
    private List<Plugin> chosen = List.of();
    private Set<String> failures = Set.of();

    Selection(Registry registry, Runnable onChange) {
        this.registry = registry;
        this.onChange = onChange;
    }

    void add(Offer offer) {
        offers.add(offer);
        update();
    }

    /** Returns once no fit runs the offer's code, since a refresh of its bundle may follow at once. */
    void remove(Offer offer) {
        offers.remove(offer);
        update();
        try {
            if (!registry.awaitUnused(offer.plugins, PATIENCE)) {
                log.log(Level.WARNING, offer.origin() + " is stopping while a fit still uses it");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The bundle that offers this very plugin, if any does. */
    Optional<String> origin(Plugin plugin) {
        return offers.stream()
                .filter(offer -> offer.plugins.contains(plugin))
                .findFirst()
                .map(Offer::origin);
    }

    private void update() {
        // The registry's own lock, so that a fit which begins now sees all of the change or none.
        synchronized (registry) {
            Set<String> newFailures = new LinkedHashSet<>();
            List<Plugin> winners = winners(newFailures);
            // Plugins that stay are not touched: their removal, however brief, would cancel fits.
            chosen.stream().filter(plugin -> !winners.contains(plugin)).forEach(registry::remove);
            winners.removeIf(plugin -> !registry.contains(plugin) && !admit(registry, plugin, newFailures));
            chosen = winners;
            failures.stream().filter(old -> !newFailures.contains(old)).forEach(registry::clearFailure);
            newFailures.stream().filter(failure -> !failures.contains(failure)).forEach(failure -> {
                registry.reportFailure(failure);
                log.log(Level.WARNING, failure);
            });
            failures = newFailures;
        }
        onChange.run();
    }

    private List<Plugin> winners(Set<String> reasons) {
        List<Offer> ranked = new ArrayList<>(offers);
        ranked.sort(Comparator.<Offer>comparingInt(offer -> offer.ranking).reversed());
        Registry trial = Registry.empty();
        List<Plugin> winners = new ArrayList<>();
        for (Offer offer : ranked) {
            offer.failures.forEach(failure -> reasons.add(offer.origin() + ": " + failure));
            if (ranked.stream().noneMatch(other -> other.supersedes(offer))) {
                offer.plugins.stream()
                        .filter(plugin -> admit(trial, plugin, reasons))
                        .forEach(winners::add);
            }
        }
        return winners;
    }

    private boolean admit(Registry target, Plugin plugin, Set<String> reasons) {
        try {
            target.add(plugin);
            return true;
        } catch (RuntimeException | LinkageError e) {
            reasons.add(
                    origin(plugin).orElse("a bundle") + ": " + plugin.getClass().getName() + " is not in use: "
                            + (e instanceof PluginException ? e.getMessage() : e));
            return false;
        }
    }
}
