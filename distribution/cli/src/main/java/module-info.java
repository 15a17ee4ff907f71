/** The polyad command. */
module dev.polyad.cli {
    requires static org.jspecify;
    requires com.fasterxml.jackson.core;
    requires dev.polyad.api;
    requires dev.polyad.options;
    requires info.picocli;
}
