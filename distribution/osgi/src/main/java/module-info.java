/** Hosts Polyad in an OSGi container. */
module dev.polyad.osgi {
    requires static org.jspecify;
    requires static dev.polyad.options;
    requires dev.polyad.api;
    requires osgi.core;

    uses org.osgi.framework.launch.FrameworkFactory;
}
