/** HOSVD, HOOI and compression. */
module dev.polyad.hooi {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;

    provides dev.polyad.spi.Compressor with
            dev.polyad.hooi.internal.TuckerCompressor;
}
