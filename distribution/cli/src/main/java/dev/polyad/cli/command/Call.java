package dev.polyad.cli.command;

import dev.polyad.FitRequest;
import dev.polyad.cli.console.Interruption;
import dev.polyad.cli.console.JsonView;
import dev.polyad.cli.console.ProgressLine;
import dev.polyad.cli.console.Terminal;
import dev.polyad.cli.console.TextView;
import dev.polyad.cli.generate.FluorescenceGenerator;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import dev.polyad.options.Arguments;
import dev.polyad.options.DataFiles;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** One call of a subcommand: what was typed, and where the result goes. Options are named without their dashes. */
final class Call extends Arguments implements Closeable {
    private final Terminal terminal;
    private final Interruption interruption;
    private final List<DataFiles> opened = new ArrayList<>();

    Call(Arguments typed, Terminal terminal, Interruption interruption) {
        super(typed);
        this.terminal = terminal;
        this.interruption = interruption;
    }

    Terminal terminal() {
        return terminal;
    }

    Interruption interruption() {
        return interruption;
    }

    DataFiles files() {
        DataFiles files = new DataFiles(this, FluorescenceGenerator.EXAMPLES);
        opened.add(files);
        return files;
    }

    /** Connects a fit to the progress line and to Ctrl-C. */
    <M extends Model> FitRequest<M> monitored(FitRequest<M> request) {
        interruption.waitForCommand();
        BooleanSupplier own = request.cancellation();
        return request.onProgress(request.listener().andThen(new ProgressLine(terminal)))
                .cancelWhen(() -> interruption.requested() || own.getAsBoolean());
    }

    /** Prints findings: with {@code fields} as JSON, or with {@code facts} as text. Warnings go to standard error. */
    void print(Map<String, ?> fields, Map<String, String> facts, Findings findings) throws IOException {
        if (flag("json")) {
            JsonView.print(terminal, fields, findings);
        } else {
            new TextView(terminal).print(facts, findings);
        }
        findings.warnings().forEach(terminal::warn);
    }

    void print(Findings findings) throws IOException {
        print(Map.of(), Map.of(), findings);
    }

    @Override
    public void close() throws IOException {
        for (DataFiles files : opened) {
            files.close();
        }
    }
}
