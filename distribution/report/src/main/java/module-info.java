/** Self-contained HTML reports. */
module dev.polyad.report {
    requires static org.jspecify;
    requires dev.polyad.api;

    provides dev.polyad.spi.Format with
            dev.polyad.report.internal.HtmlFormat;
}
