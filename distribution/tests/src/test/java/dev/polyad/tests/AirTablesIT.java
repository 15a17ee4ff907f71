package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.polyad.Polyad;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One campaign, kept in the ways that people keep theirs. */
class AirTablesIT {
    private static final List<String> SPECIES = List.of("SO4", "NO3", "OC", "EC", "Si", "Fe");
    private static final int SAMPLES = 40;
    private final double[][] x = new double[SAMPLES][6];
    private final double[][] u = new double[SAMPLES][6];

    @TempDir
    Path folder;

    private double q;

    @BeforeEach
    void plant() throws IOException {
        Random random = new Random(3);
        double[][] profiles = {{5, 2, 1, 0, 0, 0.1}, {0, 0.5, 2, 1, 0.8, 0.4}};
        for (int k = 0; k < SAMPLES; k++) {
            double first = k % 5 == 0 ? 0 : random.nextDouble();
            double second = k % 5 == 1 ? 0 : random.nextDouble();
            for (int j = 0; j < 6; j++) {
                double truth = first * profiles[0][j] + second * profiles[1][j];
                u[k][j] = 0.01 + 0.05 * truth;
                x[k][j] = truth + u[k][j] * random.nextGaussian();
            }
        }
        q = fit(wide("c.csv", "Date,*", "{day},*", x), "--uncertainty", wide("u.csv", "Date,*", "{day},*", u))
                .get("qTrue")
                .asDouble();
    }

    private static String fill(String form, int k) {
        LocalDate day = LocalDate.of(2023, 1, 13).plusDays(k / 2);
        return form.replace("{day}", day.plusDays(k - k / 2).toString())
                .replace("{both}", day.toString())
                .replace("{site}", k % 2 == 0 ? "North" : "South Bay")
                .replace("{code}", k % 2 == 0 ? "240053001" : "245100040")
                .replace("{n}", "" + (k + 1))
                .replace("{hour}", k % 2 == 0 ? "6" : "18")
                .replace("{ymd}", day.plusDays(k - k / 2).toString().replace("-", ""))
                .replace("{parts}", day.toString().replace('-', ','))
                .replace("{dmy}", day.format(DateTimeFormatter.ofPattern("dd/MM/yyyy")))
                .replace("{igor}", "" + (3_756_412_800L + 1800 * k))
                .replace("{unix}", "" + (1_673_568_000L + 3600 * k))
                .replace("{excel}", "" + (44_939 + k))
                .replace("{remark}", k == 7 ? "filter torn" : "");
    }

    private Path wide(String name, String header, String row, double[][] values) throws IOException {
        return Files.write(
                folder.resolve(name),
                Stream.concat(
                                Stream.of(header.replace("*", String.join(",", SPECIES))),
                                IntStream.range(0, SAMPLES)
                                        .mapToObj(k -> fill(row, k)
                                                .replace(
                                                        "*",
                                                        Arrays.stream(values[k])
                                                                .mapToObj(Double::toString)
                                                                .collect(Collectors.joining(",")))))
                        .toList());
    }

    private Path tall(String header, String row) throws IOException {
        return Files.write(
                folder.resolve("long.csv"),
                Stream.concat(
                                Stream.of(header),
                                IntStream.range(0, 6 * SAMPLES)
                                        .mapToObj(i -> fill(row, i / 6)
                                                .replace("{name}", i == 6 ? "so4" : SPECIES.get(i % 6))
                                                .replace("{x}", "" + x[i / 6][i % 6])
                                                .replace("{u}", "" + u[i / 6][i % 6])))
                        .toList());
    }

    private Run run(Object... parts) {
        return polyad(Stream.concat(Stream.of("fit receptor --rank 2 --starts 2 --json"), Arrays.stream(parts))
                .toArray());
    }

    private JsonNode fit(Object... parts) throws IOException {
        return run(parts).json();
    }

    private Path json(String text) throws IOException {
        return Files.writeString(folder.resolve("settings.json"), text.replace('\'', '"'));
    }

    private void assertSame(JsonNode fit) {
        assertEquals(q, fit.get("qTrue").asDouble(), 1e-3);
        assertEquals("[]", fit.get("warnings").toString());
    }

    private void assertSame(JsonNode fit, String firstSample, boolean bySite) {
        assertSame(fit);
        assertEquals(bySite, fit.get("tables").toString().contains("Mass share by site"));
        assertTrue(
                Polyad.load().open(folder.resolve("m.npz")).axes().stream()
                        .anyMatch(axis -> axis.label(0).equals(firstSample)),
                firstSample);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Date,SiteID,*|{both},{code},*|240053001 2023-01-13|true",
                "SiteID,Date,*|7,{day},*|2023-01-13|false",
                "*,Site,Date|*,{site},{dmy}|North 2023-01-13|true",
                "Ort,Datum,*|{site},{both},*|North 2023-01-13|true",
                ",Date,*|{n},{day},*|2023-01-13|false",
                "Date,Sample ID,*,Filter No.,Comments|{day},{n},*,9{n},{remark}|2023-01-13|false",
                "Date,*,Bemerkung|{ymd},*,{remark}|2023-01-13|false",
                "Date,Hour,*|{dmy},{hour},*|2023-01-13T06:00|false",
                "Date,Time,*|{both},{hour}:30,*|2023-01-13T06:30|false",
                "Year,Month,Day,Hour,*|{parts},{hour},*|2023-01-13T06:00|false",
                "acsm_utc_time,*|{igor},*|2023-01-13T00:00|false",
                "*,timestamp|*,{unix}|2023-01-13T00:00|false",
                "No,Start date,End date,*|{n},{excel},{excel}.9,*|2023-01-13|false"
            })
    void onlyMeasurementsAreSpecies(String header, String row, String firstSample, boolean bySite) throws IOException {
        assertSame(
                fit(
                        wide("c.csv", header, row, x),
                        "--uncertainty",
                        wide("u.csv", header, row, u),
                        "--settings",
                        json("{'periods': {'winter': {'from': '2023-01', 'to': '2023-02'}}}"),
                        "--out",
                        folder.resolve("m.npz")),
                firstSample,
                bySite);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "date,species,concentration,unc|{day},{name},{x},{u}|2023-01-13|false",
                "SiteCode,Date,ParamCode,unc,Value|{site},{both},{name},{u},{x}|North 2023-01-13|true",
                "Row,Site,Latitude,Date,Time,Parameter Name,Sample Measurement,Units of Measure,unc,Flag|{n},{code},39.3,{dmy},6:00,{name},{x},ug/m3,{u},V0|240053001 2023-01-13T06:00|true"
            })
    void aLongTableHoldsItsOwnUncertainties(String header, String row, String firstSample, boolean bySite)
            throws IOException {
        Path table = tall(header, row);
        assertSame(fit(table, "--uncertainty-var unc --out", folder.resolve("m.npz")), firstSample, bySite);
        run(table, "--uncertainty", table).refused("the uncertainties equal the concentrations");
    }

    @Test
    void pairedColumnsAndSheetsHoldThemToo() throws IOException {
        double[][] both = IntStream.range(0, SAMPLES)
                .mapToObj(k -> DoubleStream.concat(Arrays.stream(x[k]), Arrays.stream(u[k]))
                        .toArray())
                .toArray(double[][]::new);
        Path paired = wide("both.csv", "Date,*," + String.join("_unc,", SPECIES) + "_unc", "{day},*", both);
        assertSame(fit(paired, "--uncertainty-var unc"));
        run(paired, "--uncertainty-var mdl").refused("'mdl' neither heads");
        Path workbook = Project.ROOT.resolve("module-xls/src/test/resources/dev/polyad/xls/two-sheets.xls");
        Run old = Run.polyad("fit receptor --rank 1 --json --sheet conc --uncertainty-var unc", workbook);
        assertEquals("[3,2]", old.json().get("shape").toString());
        Run.polyad("fit receptor --rank 1 --sheet conc", workbook, "--uncertainty", workbook)
                .refused("equal the concentrations");
    }

    @Test
    void anUnclearColumnIsRefusedUntilAnOptionSettlesIt() throws IOException {
        Path table = wide("c.csv", "Date,*,Stelle", "{day},*,{code}", x);
        run(table, "--uncertainty", wide("u2.csv", "Date,*,Stelle", "{day},*,1", u))
                .refused("--column-roles 'Stelle=id'");
        assertSame(fit(table, "--column-roles Stelle=site --uncertainty", folder.resolve("u.csv")));
        assertTrue(fit(wide("c.csv", "Date,*,Temp", "{day},*,{hour}.5", x), "--uncertainty", folder.resolve("u.csv"))
                .get("warnings")
                .toString()
                .contains("Left out, as no species: Temp"));
    }

    private static double[][] inNanograms(double[][] values) {
        return Arrays.stream(values)
                .map(row -> IntStream.range(0, 6)
                        .mapToDouble(j -> j < 3 ? row[j] : 1000 * row[j])
                        .toArray())
                .toArray(double[][]::new);
    }

    private static String shares(JsonNode fit) {
        for (JsonNode table : fit.get("tables")) {
            if (table.get("title").asText().equals("Mass share by source")) {
                return String.format(
                        Locale.ROOT, "%.2f", table.at("/columns/1/values/0").asDouble());
            }
        }
        throw new AssertionError("no shares");
    }

    @Test
    void unitsAreConvertedWhereverTheyAreGiven() throws IOException {
        String expected = shares(fit(folder.resolve("c.csv"), "--uncertainty", folder.resolve("u.csv")));
        Path row = wide("row.csv", "Date,*\n,µg/m³,ug/m3,ug m-3,ng/m3,ng/m3,ng/m3", "{day},*", inNanograms(x));
        Path named = wide(
                "named.csv",
                "Date,SO4 (ug/m3),NO3 (ug/m3),OC (ug/m3),EC [ng/m3],Si_ng/m3,Fe (ng m-3)",
                "{day},*",
                inNanograms(x));
        Path bare = wide("bare.csv", "Date,so4,no3,oc,ec,SI,FE", "{day},*", inNanograms(u));
        Path micrograms = wide("own.csv", "Date,*\nunit" + ",ug/m3".repeat(6), "{day},*", u);
        for (Path[] pair : new Path[][] {{row, bare}, {row, micrograms}, {named, bare}}) {
            JsonNode fit = fit(pair[0], "--uncertainty", pair[1], "--report", folder.resolve("r.html"));
            assertSame(fit);
            assertEquals(expected, shares(fit));
        }
        for (String axis : List.of("concentration", "mass", "mean mass", "observed", "source 2")) {
            assertTrue(Files.readString(folder.resolve("r.html")).contains(">" + axis + " (µg/m³)<"), axis);
        }
    }

    @Test
    void aCodeIsFilledIfDeclaredAndWarnedOfIfNot() throws IOException {
        x[4][5] = -99;
        x[9][0] = -999;
        JsonNode fit = fit(wide("c.csv", "Date,*", "{day},*", x), "--uncertainty", folder.resolve("u.csv"));
        assertTrue(
                fit.at("/warnings/0").asText().matches("The value -99 .*: Fe in sample 2023-01-17\\..*"),
                fit.get("warnings").toString());
        assertTrue(fit.at("/warnings/1").asText().contains("add most are Fe in sample 2023-01-17 (100.0%)"));
        assertEquals(1, fit.get("missingCells").asInt());
        assertEquals(
                "[]",
                fit(folder.resolve("c.csv"), "--set missing=-99,-999 --uncertainty", folder.resolve("u.csv"))
                        .get("warnings")
                        .toString());
    }

    @Test
    void aReadingBelowItsLimitIsHalfOfItWithFiveSixthsAsItsUncertainty() throws IOException {
        x[1][3] = 0.015;
        u[1][3] = 0.025;
        q = fit(wide("c.csv", "Date,*", "{day},*", x), "--uncertainty", wide("u2.csv", "Date,*", "{day},*", u))
                .get("qTrue")
                .asDouble();
        Files.writeString(
                folder.resolve("c.csv"),
                Files.readString(folder.resolve("c.csv")).replace(",0.015,", ",<0.03,"));
        assertSame(fit(folder.resolve("c.csv"), "--uncertainty", folder.resolve("u.csv")));
    }

    @Test
    void weakSpeciesAreLeftOutOfTheExpectedQ() throws IOException {
        assertEquals(
                40 * 5 - 2 * (40 + 6),
                fit(
                                folder.resolve("c.csv"),
                                "--uncertainty",
                                folder.resolve("u.csv"),
                                "--settings",
                                json("{'weak': ['fe']}"))
                        .get("qExpected")
                        .asInt());
    }
}
