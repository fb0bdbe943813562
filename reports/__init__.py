"""The paper's claims, checked, and the tables and figures that show them."""
