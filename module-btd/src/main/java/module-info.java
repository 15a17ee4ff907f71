/** Block term decompositions. */
module dev.polyad.btd {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;
}
