/** Tensors, models, requests, results, the service interfaces and the registry. */
@SuppressWarnings("module") // The readers of the engine package are compiled later.
module dev.polyad.api {
    requires static org.jspecify;
    requires static org.osgi.annotation.versioning;

    exports dev.polyad;
    exports dev.polyad.data;
    exports dev.polyad.engine to
            dev.polyad.blocks,
            dev.polyad.core,
            dev.polyad.osgi,
            dev.polyad.cli;
    exports dev.polyad.storage to
            dev.polyad.core,
            dev.polyad.io,
            dev.polyad.blocks,
            dev.polyad.grid,
            dev.polyad.audio,
            dev.polyad.fluorescence,
            dev.polyad.options,
            dev.polyad.cli,
            dev.polyad.osgi;
    exports dev.polyad.model;
    exports dev.polyad.spi;
    exports dev.polyad.tensor;

    uses dev.polyad.spi.ModelFamily;
    uses dev.polyad.spi.Solver;
    uses dev.polyad.spi.Initializer;
    uses dev.polyad.spi.Constraint;
    uses dev.polyad.spi.StepSize;
    uses dev.polyad.spi.Loss;
    uses dev.polyad.spi.Compressor;
    uses dev.polyad.spi.Backend;
    uses dev.polyad.spi.Format;
    uses dev.polyad.spi.Command;
    uses dev.polyad.spi.Domain;
    uses dev.polyad.engine.Engine;
}
