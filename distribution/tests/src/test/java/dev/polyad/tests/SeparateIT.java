package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Separation with the real CP module, on 16-bit stereo files. */
@Tag("slow")
class SeparateIT {
    private static final int HEADER = 44;

    @TempDir
    Path folder;

    @BeforeEach
    void generate() {
        polyad("generate mixture", at("mix.wav"), "--seconds 4 --rate 8000 --truth", at("truth"))
                .succeeded();
    }

    private Path at(String name) {
        return folder.resolve(name);
    }

    private Run separate(String options) {
        return polyad("separate", at("mix.wav"), "--out", at("stems"), "--sources 3 " + options);
    }

    private int[] samples(String name) throws IOException {
        return samples(at(name));
    }

    private static int[] samples(Path file) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        int[] samples = new int[(bytes.limit() - HEADER) / 2];
        Arrays.setAll(samples, i -> bytes.getShort(HEADER + 2 * i));
        return samples;
    }

    private void replaceSamples(IntUnaryOperator sample) throws IOException {
        replaceSamples(at("mix.wav"), sample);
    }

    private static void replaceSamples(Path file, IntUnaryOperator sample) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate((int) Files.size(file)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(Files.readAllBytes(file), 0, HEADER);
        for (int i = 0; bytes.hasRemaining(); i++) {
            bytes.putShort((short) sample.applyAsInt(i));
        }
        Files.write(file, bytes.array());
    }

    /** Makes the mixture the sum of the stems in a folder, and separates it. */
    private Run separateSumOf(Path truth, String options) throws IOException {
        List<Path> files = Project.find(truth, ".wav");
        List<int[]> stems = new ArrayList<>();
        for (Path file : files) {
            stems.add(samples(file));
        }
        Files.write(at("mix.wav"), Files.readAllBytes(files.get(0)));
        replaceSamples(i -> stems.stream().mapToInt(stem -> stem[i]).sum());
        return polyad(
                        "separate",
                        at("mix.wav"),
                        "--out",
                        at("stems"),
                        "--truth",
                        truth,
                        "--json --sources " + files.size() + options)
                .succeeded();
    }

    private Path sisec(String name, int... numbers) throws IOException {
        Files.createDirectory(at("real"));
        for (int number : numbers) {
            Files.write(
                    at("real/" + number + ".wav"),
                    Files.readAllBytes(Project.reference("audio/" + name + "_sim_" + number + ".wav")));
        }
        return at("real");
    }

    @Test
    void realPannedInstrumentsBeatAHistogram() throws IOException {
        Run run = separateSumOf(sisec("dev2_nodrums_inst", 1, 2, 3), "");
        assertEquals(3.7, run.number("sdrGainOfDoingNothing"), 0.05);
        assertTrue(run.number("sdrGain") > 20, run.out());
        assertTrue(run.err().contains("as of themselves: 2."), run.err());
    }

    @Test
    void realInstrumentsInARoomBeatIndependentVectorAnalysis() throws IOException {
        Run run = separateSumOf(sisec("dev1_nodrums_synthconv_250ms_5cm", 1, 2), "");
        assertTrue(run.out().contains("Recognised a room") && run.number("sdrGain") > 3.5, run.out());
    }

    @Test
    void sourcesThatDifferInDelayAloneAreSeparated() throws IOException {
        for (int source = 0; source < 3; source++) {
            Path file = at("truth/source-" + (source + 1) + ".wav");
            int[] panned = samples(file);
            int delay = 2 * source - 2;
            replaceSamples(file, i -> {
                int left = Math.floorMod(i % 2 == 0 ? i : i - 1 + 2 * delay, panned.length);
                return (panned[left] + panned[left + 1]) / 2;
            });
        }
        Run run = separateSumOf(at("truth"), "");
        assertTrue(
                run.out().contains("Recognised spaced")
                        && run.number("sdrGain") > run.number("sdrGainOfDoingNothing") + 6,
                run.out());
        assertTrue(separateSumOf(at("truth"), " --mixing panned").err().contains("differ in phase"));
    }

    private double gain(String method) throws IOException {
        String options = "--sources 3 --json --method " + method;
        return polyad("separate", at("mix.wav"), options, "--out", at("stems"), "--truth", at("truth"))
                .number("sdrGain");
    }

    @Test
    void defaultsGainFifteenDecibelsOnAverage() throws IOException {
        double total = 0;
        for (int seed = 0; seed < 6; seed++) {
            polyad("generate mixture", at("mix.wav"), "--seconds 4 --rate 8000 --seed " + seed, "--truth", at("truth"))
                    .succeeded();
            total += gain("nmf");
        }
        assertTrue(total / 6 > 15, "the mean gain is " + total / 6);
    }

    @Test
    void everyMethodGainsAndItsStemsAddUp() throws IOException {
        for (String method : new String[] {"nmf", "l1", "hoyer"}) {
            assertTrue(gain(method) > 6, method);
            int[] sum = samples("stems/source-1.wav");
            int[] second = samples("stems/source-2.wav");
            int[] third = samples("stems/source-3.wav");
            for (int i = 0; i < sum.length; i++) {
                sum[i] += second[i] + third[i];
            }
            assertArrayEquals(samples("mix.wav"), sum);
        }
    }

    @Test
    void segmentsSideBySideGiveTheSameStems() throws IOException {
        polyad("generate mixture", at("mix.wav"), "--seconds 36 --rate 8000").succeeded();
        separate("--max-iter 2 --threads 1").succeeded();
        int[] alone = samples("stems/source-1.wav");
        separate("--max-iter 2 --threads 2").succeeded();
        assertArrayEquals(alone, samples("stems/source-1.wav"));
    }

    @Test
    void everyStaleStemIsNamed() throws IOException {
        Files.createDirectory(at("stems"));
        Files.writeString(at("stems/source-5.wav"), "old");
        Files.writeString(at("stems/source-7.wav"), "old");
        String warning = separate("--max-iter 1").succeeded().err();

        assertTrue(warning.contains(at("stems/source-5.wav") + ", " + at("stems/source-7.wav")), warning);
    }

    @Test
    void eachOptionChangesTheStems() throws IOException {
        separate("--threads 1").succeeded();
        int[] usual = samples("stems/source-1.wav");
        for (String options : new String[] {"--filter plain", "--max-iter 1", "--window 20", "--mixing spaced"}) {
            separate("--threads 1 " + options).succeeded();
            assertFalse(Arrays.equals(usual, samples("stems/source-1.wav")), options);
        }
        separate("--threads 0").refused("threads");
    }

    @Test
    void silenceGivesSilence() throws IOException {
        replaceSamples(i -> 0);
        separate("--json").succeeded();
        assertArrayEquals(new int[2 * 4 * 8000], samples("stems/source-3.wav"));
    }

    @Test
    void refusesWhatItCannotHonour() throws IOException {
        separate("--mixing room").refused("as many channels as sources");
        separate("--method l1 --loss kl").refused("must be squared");
        polyad("separate", at("mix.wav"), "--sources 3 --out", at("truth"), "--truth", at("truth"))
                .refused("would be overwritten");
        int[] stereo = samples("mix.wav");
        replaceSamples(i -> stereo[i - i % 2]);
        separate("--json").refused("channels are identical");
    }
}
