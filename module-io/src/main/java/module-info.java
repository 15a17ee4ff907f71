/** Readers and writers of data and model files. */
module dev.polyad.io {
    requires static org.jspecify;
    requires com.fasterxml.jackson.core;
    requires dev.polyad.api;
    requires java.xml;

    provides dev.polyad.spi.Format with
            dev.polyad.io.internal.numpy.NpyFormat,
            dev.polyad.io.internal.numpy.NpzFormat,
            dev.polyad.io.internal.mat.MatFormat,
            dev.polyad.io.internal.table.CsvFormat,
            dev.polyad.io.internal.xlsx.XlsxFormat,
            dev.polyad.io.internal.tns.FrosttFormat,
            dev.polyad.io.internal.tns.ToolboxFormat,
            dev.polyad.io.internal.hdf5.Hdf5Format,
            dev.polyad.io.internal.eem.EemFormat,
            dev.polyad.io.internal.eem.SpectraFormat;
}
