/** PARAFAC2 models, whose profiles in one mode differ from sample to sample. */
module dev.polyad.parafac2 {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;
}
