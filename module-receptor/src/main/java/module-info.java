/** Source apportionment. */
module dev.polyad.receptor {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;
}
