package dev.polyad.osgi.internal.host;

import dev.polyad.spi.Plugin;
import java.util.List;
import java.util.Objects;
import org.osgi.framework.Bundle;
import org.osgi.framework.Version;

/** What one bundle declares, or one service: plugins, and the reasons why others could not be made. */
final class Offer {
    final String module;
    final Version version;
    final int ranking;
    final List<Plugin> plugins;
    final List<String> failures;

    /** The bundle's identity is copied, since an update changes it. */
    Offer(Bundle bundle, int ranking, List<Plugin> plugins, List<String> failures) {
        this.module = Objects.toString(bundle.getSymbolicName(), bundle.getLocation());
        this.version = bundle.getVersion();
        this.ranking = ranking;
        this.plugins = List.copyOf(plugins);
        this.failures = List.copyOf(failures);
    }

    boolean supersedes(Offer other) {
        return !plugins.isEmpty() && module.equals(other.module) && version.compareTo(other.version) > 0;
    }

    String origin() {
        return module + " " + version;
    }
}
