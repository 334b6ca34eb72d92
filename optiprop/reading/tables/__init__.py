"""Tables in CSV, text, JSON and xlsx files, from cells to rows of named values."""
