/** Sound separation. */
module dev.polyad.audio {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;
}
