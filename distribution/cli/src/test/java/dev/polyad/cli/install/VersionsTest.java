package dev.polyad.cli.install;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.PluginException;
import java.util.jar.Attributes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VersionsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Import-Package     | dev.polyad.spi;version="[1.0,2)"               | true
            Import-Package     | dev.polyad.spi;version="[1.10.0,1.10.0]"       | true
            Import-Package     | dev.polyad.spi;version="(1.10,2)"              | false
            Import-Package     | dev.polyad.spi;version="[1,1.10)"              | false
            Import-Package     | dev.polyad;version=1.9                         | true
            Import-Package     | dev.polyad;version=1.11                        | false
            Import-Package     | dev.polyad.spi                                 | true
            Import-Package     | a.b;version="[5,6)",dev.polyad;version="[1,2)" | true
            Import-Package     | a.b;version="[1,2)",dev.polyad;version="[5,6)" | false
            Import-Package     | dev.polyad.example;version="[5,6)"             | true
            Polyad-Api-Version | 1.2                                            | true
            Polyad-Api-Version | 0.9                                            | false
            Polyad-Api-Version | [0.9,3)                                        | true
            Polyad-Api-Version | latest                                         | false
            """)
    void judgesAManifestAgainstVersionOneTen(String header, String value, boolean accepted) {
        Attributes manifest = new Attributes();
        manifest.putValue(header, value);
        boolean passed = true;
        try {
            Versions.requireApi(manifest, "1.10.0");
        } catch (PluginException e) {
            passed = false;
        }
        assertEquals(accepted, passed);
    }
}
