/** Self-contained HTML reports. */
module dev.polyad.report {
    requires static org.jspecify;
    requires dev.polyad.api;
}
