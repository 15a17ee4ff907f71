package dev.polyad.cli.command;

import dev.polyad.FitRequest;
import dev.polyad.Rank;
import dev.polyad.cli.console.JsonView;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import dev.polyad.options.DataFiles;
import dev.polyad.options.FitInput;
import dev.polyad.options.ModelExport;
import dev.polyad.options.RequestOptions;
import dev.polyad.options.Usage;
import dev.polyad.spi.Format;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** {@code polyad rank}. */
final class RankCommand extends Subcommand {
    RankCommand() {
        super("rank", "Fit one rank after another, and recommend one.");
    }

    @Override
    void declare(Usage usage) {
        usage.operands("FAMILY", "INPUT")
                .examples("polyad rank cp example:fluorescence --max-rank 5 --nonneg --report ranks.html")
                .option("max-rank", "R", "The highest rank to try.")
                .option("report", "REPORT.html", "Write a report of the scan.");
        RequestOptions.declare(usage);
        FitInput.declare(usage);
        usage.formatParameters(Format.Ability.READ_DATA).listing(RequestOptions.KINDS);
    }

    @Override
    boolean fits() {
        return true;
    }

    @Override
    void run(Call call) throws IOException {
        int maxRank = call.integer("max-rank").orElseThrow(() -> call.missing("max-rank"));
        DataFiles files = call.files();
        FitRequest<Model> request = RequestOptions.request(call, files, call.operand(0), Rank.of(maxRank));
        FitInput input = new FitInput(call, files, call.operand(1), request.family());
        Optional<Path> report = call.path("report").map(path -> files.output(path, Format.Ability.WRITE_FINDINGS));
        files.check();

        Dataset data = input.read();
        Findings.Builder findings = Findings.builder();
        data.findings().warnings().forEach(findings::warn);
        Findings scan = findings.addAll(call.polyad().scanRanks(data, call.monitored(request), maxRank))
                .build();
        if (report.isPresent()) {
            Map<String, String> provenance = new LinkedHashMap<>();
            provenance.put("command", "polyad rank " + String.join(" ", call.words()));
            provenance.put("shape", data.shape().toString());
            provenance.put("seed", Long.toString(request.seed()));
            String name =
                    data.source().map(Path::getFileName).map(Path::toString).orElse(call.operand(1));
            call.polyad()
                    .export(
                            "Ranks of " + call.polyad().family(request.family()).title() + " models of " + name,
                            ModelExport.withProvenance(scan, provenance),
                            report.get());
        }
        call.print(
                JsonView.object(
                        "family",
                        request.family(),
                        "shape",
                        data.shape().sizes(),
                        "files",
                        report.stream().map(Path::toString).toList()),
                Map.of(),
                scan);
    }
}
