"""`python -m bridge` is the `rebarbridge` command."""

from bridge.cli import main

if __name__ == "__main__":
    main(prog_name="rebarbridge")
