/** Contract tests for plugins, and problem generators. */
module dev.polyad.testkit {
    requires static org.jspecify;
    requires static org.junit.jupiter.api;
    requires transitive dev.polyad.api;

    exports dev.polyad.testkit;
}
