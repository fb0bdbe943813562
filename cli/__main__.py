"""`python -m meshcost.cli` is the `meshcost` command."""

from .main import main

if __name__ == "__main__":
    raise SystemExit(main())
