package dev.polyad.audio.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.audio.internal.wav.Encoding;
import dev.polyad.audio.internal.wav.Sound;
import dev.polyad.audio.internal.wav.Stems;
import dev.polyad.audio.internal.wav.Wav;
import dev.polyad.audio.internal.wav.WavReader;
import dev.polyad.data.Findings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WavTest {
    @TempDir
    Path folder;

    /** A stereo file at 8 kHz built by hand, with a chunk of odd length before the data. */
    private Path file(int tag, int bits, String data) throws IOException {
        byte[] samples = HexFormat.of().parseHex(data);
        ByteBuffer bytes = ByteBuffer.allocate(56 + samples.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put("RIFF....WAVEfmt ".getBytes(StandardCharsets.US_ASCII)).putInt(16);
        bytes.putShort((short) tag).putShort((short) 2).putInt(8000).putInt(2000 * bits);
        bytes.putShort((short) (bits / 4)).putShort((short) bits);
        bytes.put("LIST".getBytes(StandardCharsets.US_ASCII)).putInt(3).putInt(0);
        bytes.put("data".getBytes(StandardCharsets.US_ASCII)).putInt(samples.length);
        return Files.write(folder.resolve("in.wav"), bytes.put(samples).array());
    }

    private static void assertRefused(Path file, String cause) {
        String message =
                String.valueOf(assertThrows(InvalidInputException.class, () -> WavReader.read(file, Findings.builder()))
                        .getMessage());
        assertTrue(message.contains(cause) && message.contains(file.toString()), message);
    }

    @ParameterizedTest
    @CsvSource({
        "1,8,c000",
        "1,16,00400080",
        "1,24,000040000080",
        "1,32,0000004000000080",
        "3,32,0000003f000080bf",
        "3,64,000000000000e03f000000000000f0bf"
    })
    void readsAndWritesEachEncoding(int tag, int bits, String data) throws IOException {
        Wav wav = WavReader.read(file(tag, bits, data), Findings.builder());
        assertArrayEquals(new double[] {0.5}, wav.sound().channel(0));
        assertArrayEquals(new double[] {-1}, wav.sound().channel(1));
        for (OptionalInt speakers : List.of(OptionalInt.empty(), OptionalInt.of(3))) {
            Path copy = folder.resolve("copy.wav");
            Wav.writeAll(Map.of(copy, new Wav(wav.sound(), wav.encoding(), speakers)));
            assertTrue(HexFormat.of().formatHex(Files.readAllBytes(copy)).endsWith(data));
            Wav again = WavReader.read(copy, Findings.builder());
            assertEquals(List.of(wav.encoding(), speakers), List.of(again.encoding(), again.speakers()));
            assertEquals("1 samples at 8000 Hz in 2 channels", again.sound().format());
        }
    }

    @Test
    void namesWhatItCannotRead() throws IOException {
        assertRefused(file(7, 8, "0000"), "mu-law, a compressed format");
        assertRefused(file(3, 32, "0000c07f00000000"), "sample 0 of channel 1 is NaN");
        assertRefused(file(3, 16, "00000000"), "16 bits");
        assertRefused(Files.writeString(folder.resolve("a.wav"), "ID3 and so on"), "MP3");
        assertRefused(Files.writeString(folder.resolve("b.wav"), "fLaC"), "FLAC");
        assertRefused(Files.writeString(folder.resolve("c.wav"), ""), "empty");
        assertRefused(folder.resolve("d.wav"), "no such file");
    }

    @Test
    void aFileCutAnywhereIsReadWithAWarningOrRefused() throws IOException {
        byte[] whole = Files.readAllBytes(file(1, 16, "0040008000400080"));
        for (int length = 0; length < whole.length; length++) {
            Path cut = Files.write(folder.resolve("cut.wav"), Arrays.copyOf(whole, length));
            if (length < 56) {
                assertRefused(cut, "");
            } else {
                Findings.Builder findings = Findings.builder();
                assertEquals(
                        (length - 56) / 4, WavReader.read(cut, findings).sound().length());
                assertEquals(1, findings.build().warnings().size());
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0.3,INT8", "1.2,FLOAT32"})
    void stemsAddUpExactlyAndNeverClip(double loud, Encoding expected) {
        Wav mixture = new Wav(new Sound(8000, new double[] {0.5}), Encoding.INT8, OptionalInt.empty());
        List<Sound> stems = DoubleStream.of(loud, 0.0035, 0.4965 - loud)
                .mapToObj(sample -> new Sound(8000, new double[] {sample}))
                .toList();
        Wav.writeAll(Stems.files(folder, stems, mixture, Findings.builder()));
        List<Wav> read = IntStream.range(0, 3)
                .mapToObj(source -> WavReader.read(Stems.path(folder, source), Findings.builder()))
                .toList();
        assertEquals(expected, read.get(0).encoding());
        assertEquals(loud, read.get(0).sound().channel(0)[0], 0.01);
        assertEquals(
                0.5, read.stream().mapToDouble(wav -> wav.sound().channel(0)[0]).sum());
    }
}
