/** CP, Tucker and block term models of complex data. */
module dev.polyad.complex {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;
}
