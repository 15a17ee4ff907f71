/** HOSVD, HOOI and compression. */
module dev.polyad.hooi {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;
}
