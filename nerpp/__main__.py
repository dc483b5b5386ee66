"""`python -m nerpp` is the `nerpp` command."""

from nerpp.cli import main

if __name__ == "__main__":
    main()
