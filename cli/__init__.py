"""The `meshcost` command: argument parsing and printing only."""
