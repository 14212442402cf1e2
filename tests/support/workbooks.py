import io

import openpyxl
import xlwt


def xlsx(*sheets):
    """Each sheet is a list of rows."""
    book, content = openpyxl.Workbook(), io.BytesIO()
    for place, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Part {place + 1}") if place else book.active
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def xls(rows):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet, as_date = book.add_sheet("Series"), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for number, row in enumerate(rows):
        for place, cell in enumerate(row):
            sheet.write(number, place, cell, *([as_date] if hasattr(cell, "year") else []))
    book.save(content)
    return content.getvalue()
