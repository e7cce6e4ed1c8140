"""One description of a report, drawn as a page, a PDF and a workbook, so that their figures cannot differ."""
