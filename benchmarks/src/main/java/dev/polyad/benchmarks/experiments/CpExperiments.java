package dev.polyad.benchmarks.experiments;

import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.Tucker;
import dev.polyad.tensor.DenseTensor;
import java.io.PrintStream;

/** The CP examples of Li (2013), of Navasca, De Lathauwer and Kindermann (2008), and of Comon, Luciani and de Almeida (2009). */
final class CpExperiments {
    private static final String RALS = "rals:lambda=1,decay=0.85";

    private CpExperiments() {}

    static void li(PrintStream out) {
        CpModel first = PaperTensors.liFirst();
        CpModel swapped = CpModel.of(first.factor(0), first.factor(1).selectColumns(1, 0), first.factor(2));
        new Race(out, "Li 6.1: 3x3x3, rank 2", 2, 1e-5, 10_000)
                .enterOnce("ALS, swapped start", "als", first.reconstruct(), swapped, "55")
                .enterOnce("RALS, swapped start", RALS, first.reconstruct(), swapped, "55")
                .enter("ALS", "als", first.reconstruct(), "1,988")
                .enter("RALS", RALS, first.reconstruct(), "206");
        DenseTensor second = PaperTensors.liSecond();
        CpModel printed = CpModel.of(
                PaperTensors.matrix(2, 0.1679, 0.7127, 0.9787, 0.5005),
                PaperTensors.matrix(2, 0.4711, 0.6820, 0.0596, 0.0424),
                PaperTensors.matrix(2, 0.0714, 0.0967, 0.5216, 0.8181));
        new Race(out, "Li 6.2: 2x2x2, rank 2", 2, 1e-5, 30_000)
                .enterOnce("ALS, printed start", "als", second, printed, "27,322")
                .enterOnce("RALS, printed start", RALS, second, printed, "53")
                .enter("ALS", "als", second, "")
                .enter("RALS", RALS, second, "")
                .plot("li-6-2");
        DenseTensor third = PaperTensors.planted(8, 5).reconstruct();
        new Race(out, "Li 6.3: 5x5x5, rank 8", 8, 1e-5, 10_000)
                .enter("ALS", "als", third, "9,707")
                .enter("RALS", RALS, third, "884")
                .enter("RALS, L-curve", "rals:rule=lcurve", third, "")
                .enter("auto", "auto", third, "");
    }

    static void navasca(PrintStream out) {
        int[] fractions = {60, 90, 120};
        String[] publishedAls = {"683", "12,007 to 1e-3", "12,026 to 1e-3"};
        String[] publishedRals = {"41", "69", "311"};
        for (int i = 0; i < fractions.length; i++) {
            DenseTensor tensor = PaperTensors.navasca(Math.PI / fractions[i]);
            Race race = new Race(out, "Navasca 4: 2x3x3, rank 3, angle π/" + fractions[i], 3, 1e-5, 10_000)
                    .enter("ALS", "als", tensor, publishedAls[i])
                    .enter("RALS", RALS, tensor, publishedRals[i])
                    .enter("LM", "lm", tensor, "")
                    .enter("auto", "auto", tensor, "");
            if (i == 0) {
                race.plot("navasca");
            }
        }
    }

    static void comon(PrintStream out) {
        paatero(out, -0.34, "1e-6 at 60, then slow", "stuck");
        paatero(out, -0.29, "400, with ELS every step", "100");
        compression(
                out, "Comon 5.3: 30x30x30, rank 20", PaperTensors.planted(20, 30), 500, 1, "slowest", "fewer than ALS");
        DenseTensor small = PaperTensors.planted(4, 5).reconstruct();
        new Race(out, "Comon 5.4: 5x5x5, rank 4", 4, 1e-10, 3000)
                .enter("ALS", "als", small, "slowest")
                .enter("ALS, ELS", "als els", small, "")
                .enter("ALS, ELS every 5", "als els:every=5", small, "")
                .enter("Jacobi ALS, ELS", "jacobi-als", small, "")
                .enter("Gradient, ELS every 2", "gradient els:every=2", small, "fewer than ALS with ELS")
                .enter("Gradient, ELS every 5", "gradient els:every=5", small, "as every 2");
        compression(
                out,
                "Comon 5.5: 30x30x30, rank 4, two bottlenecks",
                PaperTensors.bottlenecks(2),
                3000,
                5,
                "slowest",
                "fewer than ALS");
        compression(
                        out,
                        "Comon 5.6: 30x30x30, rank 4, a swamp",
                        PaperTensors.bottlenecks(3),
                        5000,
                        5,
                        "not within 5,000",
                        "about 1,000")
                .plot("comon-swamp");
    }

    private static void paatero(PrintStream out, double h, String publishedEls, String publishedLm) {
        DenseTensor tensor = PaperTensors.paatero(h);
        new Race(out, "Comon 5.2: 2x2x2, rank 2, h = " + h, 2, 1e-10, 10_000)
                .enter("ALS", "als", tensor, "")
                .enter("ALS, ELS every 3", "als els:every=3", tensor, publishedEls)
                .enter("LM", "lm", tensor, publishedLm)
                .enter("auto", "auto", tensor, "");
    }

    private static Race compression(
            PrintStream out,
            String title,
            CpModel truth,
            int limit,
            int period,
            String publishedAls,
            String publishedEls) {
        DenseTensor tensor = truth.reconstruct();
        int rank = truth.rank();
        DenseTensor core = Polyad.load()
                .fit(Dataset.of(tensor), Tucker.ranks(rank, rank, rank).solver("hosvd"))
                .model()
                .core();
        String els = period == 1 ? "ALS, ELS" : "ALS, ELS every " + period;
        return new Race(out, title, rank, 1e-10, limit)
                .enter("ALS", "als", tensor, publishedAls)
                .enter(els, "als els:every=" + period, tensor, publishedEls)
                .enter("HOSVD, ALS", "als", core, "")
                .enter("HOSVD, " + els, "als els:every=" + period, core, "")
                .enter("HOSVD, LM", "lm", core, "");
    }
}
