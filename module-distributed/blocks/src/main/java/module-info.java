/** What the multi-node backends share. It is no API: only they may read it. */
@SuppressWarnings("module") // The reader is compiled later.
module dev.polyad.blocks {
    requires static org.jspecify;
    requires transitive dev.polyad.api;

    exports dev.polyad.blocks to
            dev.polyad.grid;
}
