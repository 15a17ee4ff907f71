/** Sound separation. */
module dev.polyad.audio {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;

    provides dev.polyad.spi.Command with
            dev.polyad.audio.internal.Separate,
            dev.polyad.audio.internal.GenerateMixture;
}
