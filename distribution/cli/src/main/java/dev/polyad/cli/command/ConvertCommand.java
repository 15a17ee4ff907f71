package dev.polyad.cli.command;

import dev.polyad.cli.console.JsonView;
import dev.polyad.data.Dataset;
import dev.polyad.options.DataFiles;
import dev.polyad.options.DataFiles.Located;
import dev.polyad.options.Usage;
import dev.polyad.spi.Format;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** {@code polyad convert}. */
final class ConvertCommand extends Subcommand {
    ConvertCommand() {
        super("convert", "Write data in another format, chosen by the extension.");
    }

    @Override
    void declare(Usage usage) {
        usage.operands("IN", "OUT")
                .examples("polyad convert data.mat data.npy --var X", "polyad convert exports/ eems.npz");
        DataFiles.declareInputFormat(usage);
        DataFiles.declareOutputFormat(usage);
        usage.formatParameters(Format.Ability.READ_DATA, Format.Ability.WRITE_DATA)
                .listing(List.of(Format.class));
    }

    @Override
    void run(Call call) throws IOException {
        DataFiles files = call.files();
        Located in = files.input(call.operand(0));
        Located out = files.dataOutput(Path.of(call.operand(1)));
        files.check();
        write(call, files.read(in), out);
    }

    static void write(Call call, Dataset data, Located out) throws IOException {
        call.polyad().write(data, out.path(), out.format());
        call.print(
                JsonView.object(
                        "files",
                        List.of(out.path().toString()),
                        "shape",
                        data.shape().sizes()),
                Map.of("wrote", out.path() + " (" + data.shape() + ")"),
                data.findings());
    }
}
