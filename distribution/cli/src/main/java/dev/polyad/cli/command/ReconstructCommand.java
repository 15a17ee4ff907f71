package dev.polyad.cli.command;

import dev.polyad.data.ModelFile;
import dev.polyad.options.DataFiles;
import dev.polyad.options.DataFiles.Located;
import dev.polyad.options.Usage;
import dev.polyad.spi.Format;
import java.io.IOException;
import java.nio.file.Path;

/** {@code polyad reconstruct}. */
final class ReconstructCommand extends Subcommand {
    ReconstructCommand() {
        super("reconstruct", "Write the tensor that a model describes, with any centring and scaling undone.");
    }

    @Override
    void declare(Usage usage) {
        usage.operands("MODEL.npz", "OUT").examples("polyad reconstruct model.npz fitted.npy");
        DataFiles.declareFamily(usage);
        DataFiles.declareOutputFormat(usage);
        usage.formatParameters(Format.Ability.WRITE_DATA);
    }

    @Override
    void run(Call call) throws IOException {
        DataFiles files = call.files();
        ModelFile model = files.model(Path.of(call.operand(0)));
        Located out = files.dataOutput(Path.of(call.operand(1)));
        files.check();
        ConvertCommand.write(call, call.polyad().reconstruct(model), out);
    }
}
