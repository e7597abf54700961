"""Turn the pages of a PDF into sheets, to be compared with the print."""
