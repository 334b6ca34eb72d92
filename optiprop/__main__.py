"""Lets `python -m optiprop` run the command line."""

from optiprop.cli.main import main

if __name__ == "__main__":
    main()
