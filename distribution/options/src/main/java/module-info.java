/** The options of a fit, for the hosts that take them as words. */
@SuppressWarnings("module") // The hosts are compiled later.
module dev.polyad.options {
    requires static org.jspecify;
    requires transitive dev.polyad.api;

    exports dev.polyad.options to
            dev.polyad.cli,
            dev.polyad.osgi;
}
