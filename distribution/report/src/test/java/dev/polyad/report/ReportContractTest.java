package dev.polyad.report;

import dev.polyad.spi.Format;
import dev.polyad.testkit.FormatContract;
import java.util.List;

class ReportContractTest extends FormatContract {
    @Override
    protected List<Format> plugins() {
        return declaredIn("dev.polyad.report");
    }
}
