/** The backend {@code grid}: MTTKRP over worker processes, with the commands that run them. */
module dev.polyad.grid {
    requires static org.jspecify;
    requires dev.polyad.api;
    requires dev.polyad.blocks;
    requires dev.polyad.core;
    requires io.netty.buffer;
    requires io.netty.codec;
    requires io.netty.common;
    requires io.netty.handler;
    requires io.netty.transport;

    provides dev.polyad.spi.Backend with
            dev.polyad.grid.internal.GridBackend;
    provides dev.polyad.spi.Format with
            dev.polyad.grid.internal.NpyBlocksFormat;
    provides dev.polyad.spi.Command with
            dev.polyad.grid.internal.KeysCommand,
            dev.polyad.grid.internal.WorkerCommand;
}
