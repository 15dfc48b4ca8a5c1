"""From bytes to grids of text: archives, encodings, separators and workbooks."""
