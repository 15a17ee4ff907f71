/** Reads the workbooks of Excel 97 to 2003. */
module dev.polyad.xls {
    requires static org.jspecify;
    requires com.fasterxml.jackson.core;
    requires dev.polyad.api;

    provides dev.polyad.spi.Format with
            dev.polyad.xls.internal.XlsFormat;
}
