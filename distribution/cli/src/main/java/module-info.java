/** The polyad command. */
module dev.polyad.cli {
    requires static org.jspecify;
    requires dev.polyad.api;
}
