package dev.polyad.grid.internal;

import dev.polyad.spi.Backend;
import dev.polyad.spi.Command;
import dev.polyad.spi.Format;
import dev.polyad.testkit.BackendContract;
import dev.polyad.testkit.CommandContract;
import dev.polyad.testkit.FormatContract;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;

class GridContractTest {
    private static final String PACKAGE = "dev.polyad.grid";

    @Nested
    class Backends extends BackendContract {
        private final Workers workers = new Workers();
        private String addresses;

        @BeforeEach
        void startWorkers() throws IOException {
            addresses = workers.start(2);
        }

        @AfterEach
        void stopWorkers() {
            workers.close();
        }

        @Override
        protected List<Backend> plugins() {
            return declaredIn(PACKAGE);
        }

        @Override
        protected Map<String, String> settings(Backend backend) {
            return Map.of("workers", addresses);
        }
    }

    @Nested
    class Formats extends FormatContract {
        @Override
        protected List<Format> plugins() {
            return declaredIn(PACKAGE);
        }

        @Override
        protected Path sample(Format format, Path folder) throws IOException {
            Path file = folder.resolve("sample.npy");
            Workers.onDisk(data(format).tensor().toDense(), file);
            return file;
        }

        @Override
        protected boolean isRecognised(Format format) {
            return false;
        }
    }

    @Nested
    class Commands extends CommandContract {
        @Override
        protected List<Command> plugins() {
            return declaredIn(PACKAGE);
        }

        @Override
        protected List<String> operands(Command command, Path folder) {
            return command instanceof KeysCommand
                    ? List.of(folder.resolve("cluster.p12").toString())
                    : List.of();
        }

        @Override
        protected Map<String, String> settings(Command command) {
            return command instanceof WorkerCommand ? Map.of("listen", "127.0.0.1:0") : Map.of();
        }
    }
}
