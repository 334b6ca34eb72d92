"""The compiled loops of timetables and gauge years. They import only `physics` and `compiled`."""
