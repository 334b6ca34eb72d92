"""The command line: arguments, progress and exit status. It imports the rest only when a command runs."""
