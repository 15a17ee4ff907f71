/** Readers and writers of data and model files. */
module dev.polyad.io {
    requires static org.jspecify;
    requires dev.polyad.api;
}
