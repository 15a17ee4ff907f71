/** Source apportionment. */
module dev.polyad.receptor {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.core;
    requires com.fasterxml.jackson.core;

    provides dev.polyad.spi.ModelFamily with
            dev.polyad.receptor.internal.ReceptorFamily;
    provides dev.polyad.spi.Initializer with
            dev.polyad.receptor.internal.fit.RandomStart;
    provides dev.polyad.spi.Solver with
            dev.polyad.receptor.internal.fit.Auto,
            dev.polyad.receptor.internal.fit.Wals,
            dev.polyad.receptor.internal.fit.Direct;
    provides dev.polyad.spi.Command with
            dev.polyad.receptor.internal.GenerateCampaign;
}
