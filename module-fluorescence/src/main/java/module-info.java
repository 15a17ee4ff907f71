/** Corrections of excitation-emission matrices, and what their models mean. */
module dev.polyad.fluorescence {
    requires static org.jspecify;
    requires dev.polyad.core;

    provides dev.polyad.spi.Domain with
            dev.polyad.fluorescence.internal.Fluorescence;
    provides dev.polyad.spi.Command with
            dev.polyad.fluorescence.internal.GenerateSurvey,
            dev.polyad.fluorescence.internal.openfluor.Export,
            dev.polyad.fluorescence.internal.openfluor.Compare;
}
