/** Symmetric outer product decompositions. */
module dev.polyad.sopd {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;
}
