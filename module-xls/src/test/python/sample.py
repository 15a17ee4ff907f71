"""Writes two-sheets.xls with xlwt, a writer that is independent of Apache POI. Run it in that file's folder."""
import datetime

import xlwt


def main() -> None:
    book = xlwt.Workbook()
    dated = xlwt.easyxf(num_format_str="dd/mm/yyyy hh:mm")
    for name, scale in (("conc", 1.0), ("unc", 0.125)):
        sheet = book.add_sheet(name)
        for column, heading in enumerate(("Date", "Cd", "Zn")):
            sheet.write(0, column, heading)
        for row in (1, 2, 3):
            sheet.write(row, 0, datetime.datetime(2024, 1, row, 6, 30), dated)
            sheet.write(row, 1, scale * row)
            sheet.write(row, 2, scale * (2.5 * row + 1))
    book.save("two-sheets.xls")


if __name__ == "__main__":
    main()
