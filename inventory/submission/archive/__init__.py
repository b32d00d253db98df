"""One zip with a whole inventory, which can be verified and imported."""
